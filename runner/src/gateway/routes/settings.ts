import { accessSync, constants } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Settings } from '@company-agents/shared/contract/settings';
import { errorCode, UserError } from '../../base/errors.ts';
import { expandPath } from '../../base/expand-path.ts';
import { makePrivateDir } from '../../base/files.ts';
import { type ConfigChange, editConfig } from '../../config/edit.ts';
import { loadConfig } from '../../config/load.ts';
import type { Machine } from '../../daemon/machine.ts';
import type { GatewayHandlers } from './context.ts';

export const settingsHandlers = {
  'settings.get': ({ machine }) => settingsOf(machine),

  'settings.update'({ machine }, { body: { retention = {}, prices = {}, ...plain } }) {
    if (typeof plain.runsDir === 'string') checkFolder(expandPath(plain.runsDir));
    const under = (parent: string[], values: object) =>
      Object.entries(values).map(([key, value]): ConfigChange => [[...parent, key], value]);
    editConfig(machine.home.config, [
      ...under([], plain),
      ...under(['retention'], retention),
      ...under(['prices'], prices),
    ]);
    machine.config.reload();
    return settingsOf(machine);
  },
} satisfies Partial<GatewayHandlers>;

function settingsOf({ home, config }: Machine): Settings {
  const { maxRuns, runsDir = null, phoneUrl = null, retention, prices } = loadConfig(home.config);
  const { maxFailed: _, ...periods } = retention;
  const { overridden } = config;
  return {
    configPath: home.config,
    maxRuns,
    runsDir,
    defaultRunsDir: home.workspaces,
    phoneUrl,
    retention: periods,
    prices,
    overridden,
  };
}

function checkFolder(path: string): void {
  if (!isAbsolute(path))
    throw new UserError(`The folder for workspaces must be an absolute path, and "${path}" is not.`);
  try {
    makePrivateDir(path);
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new UserError(
      `${path} cannot hold workspaces: it cannot be made or written to (${errorCode(error)}).`,
    );
  }
}
