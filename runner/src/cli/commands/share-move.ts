import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { ApiError, messageOf } from '@company-agents/shared/errors';
import { UserError } from '../../base/errors.ts';
import { removeFolder } from '../../base/files.ts';
import type { Notify } from '../../base/notices.ts';
import { connectAsOwner, disconnect, isLoopback } from '../../daemon/connect.ts';
import { startMachine } from '../../gateway/start.ts';
import { backUp } from '../../link/backups/backup.ts';
import { restore } from '../../link/backups/restore.ts';
import { Cli } from '../terminal/cli.ts';

interface Move {
  url: string;
  setupToken: string;
  notify: Notify;
}

/**
 * Backs up each company of the embedded control plane, and restores it on the shared one. The embedded data
 * is never changed, so a failure only has to point the home back at it.
 */
export async function moveToTeam(cli: Cli, { url: address, setupToken, notify }: Move) {
  const { home } = cli;
  const connect = (warn: (text: string) => void) =>
    connectAsOwner({ home, switch: true, warn }, address, setupToken);
  const startIdle = () =>
    startMachine({
      home,
      port: 0,
      flags: { maxRuns: 0 },
      notify: (level, text) => level !== 'info' && notify(level, text),
    });

  // A wrong address or token is found before anything is copied.
  const { url } = await connect((text) => cli.warn(text));
  disconnect(home);
  if (isLoopback(url)) cli.warn(`Only this computer can reach ${url}. Colleagues need: invite --url ADDRESS`);

  const folder = mkdtempSync(join(home.instance, 'moving-'));
  try {
    const copies = await whileUp(startIdle, (local) => copyCompanies(local, folder));
    await connect(() => {});
    const companies = await whileUp(startIdle, async (shared) => {
      const moved = [];
      for (const copy of copies) moved.push(await moveCompany(shared, copy, url));
      return moved;
    });
    return { url, companies };
  } catch (error) {
    disconnect(home);
    if (!(error instanceof UserError || error instanceof ApiError)) throw error;
    throw new UserError(`${messageOf(error)} This machine is back on its embedded control plane.`);
  } finally {
    await removeFolder(folder);
  }
}

async function whileUp<Result>(start: () => Promise<AsyncDisposable>, work: (cli: Cli) => Promise<Result>) {
  await using _machine = await start();
  using cli = new Cli({});
  return await work(cli);
}

async function copyCompanies(cli: Cli, folder: string) {
  const copies = [];
  for (const { id } of await cli.call('companies.list', {})) {
    using company = cli.inCompany(id);
    copies.push(await backUp(cli.home, company.call, join(folder, id)));
  }
  return copies;
}

async function moveCompany(cli: Cli, copy: { companyId: string; name: string; path: string }, url: string) {
  const { companyId: id, name, path } = copy;
  cli.note(`Moving ${name} to ${url}…`);
  const passphrase = () => Promise.reject(new UserError(`This machine lacks the key of ${name}.`));
  await restore(cli.call, path, { home: cli.home, passphrase }).catch((error) => {
    if (!(error instanceof ApiError && error.code === 'conflict')) throw error;
    throw new UserError(
      `${url} has a copy of ${name} already, without what was done here since. To use that copy: company-agents connect ${url} --switch.`,
    );
  });
  using company = cli.inCompany(id);
  return { id, name, invite: await company.call('invites.create', { body: {} }) };
}
