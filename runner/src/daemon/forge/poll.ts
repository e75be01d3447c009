import { readAll } from '@company-agents/shared/contract/paging';
import type { Offer } from '@company-agents/shared/contract/runners';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import type { Notify } from '../../base/notices.ts';
import { Redactor } from '../../base/redactor.ts';
import { isFault } from '../../forge/forge.ts';
import type { Forges } from '../../forge/forges.ts';
import type { Plane } from '../../link/plane.ts';
import type { Keyring } from '../../vault/keyring.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import { postOutcome, watchLabel } from './issues.ts';
import { followPullRequest } from './pull-requests.ts';
import type { Round } from './round.ts';

/** Shorter than the turn that the control plane gives a machine to post an outcome. */
const EACH_MS = 3 * 60_000;

export interface PollParts {
  plane: Plane;
  keyring: Keyring;
  secrets: SecretStore;
  forges: Forges;
  notify: Notify;
}

/** What is kept between a company's rounds, for each thing that is followed. */
export type Memory = Map<string, { seen: Set<string>; problem?: string }>;

/** One round for one company. Returns how the machine's tokens fared, which is `idle` if there is nothing to follow. */
export async function poll(
  parts: PollParts,
  companyId: string,
  memory: Memory,
  signal: AbortSignal,
): Promise<Offer['forge']> {
  const { plane, keyring, forges, notify } = parts;
  const call = plane.callsIn(companyId);
  const tasks = await readAll((query) => call('forge.tasks', { query }));
  const projects = await readAll((query) => call('projects.list', { query }));
  const secrets = new Redactor();
  for (const value of Object.values(await parts.secrets.all())) secrets.add(value);

  const jobs = new Map<string, (round: Round) => Promise<void>>();
  for (const task of tasks) {
    if (task.outcomeOwed) jobs.set(`The issue of task ${task.number}`, (round) => postOutcome(round, task));
    if (task.pullRequestOpen)
      jobs.set(`The pull request of task ${task.number}`, (round) => followPullRequest(round, task));
  }
  for (const project of projects) {
    const label = project.watchLabel;
    if (label) jobs.set(`Project ${project.slug}`, (round) => watchLabel(round, project, label));
  }
  for (const name of memory.keys()) if (!jobs.has(name)) memory.delete(name);

  const errors: unknown[] = [];
  for (const [name, job] of jobs) {
    const kept = memory.get(name) ?? { seen: new Set<string>() };
    memory.set(name, kept);
    const inTime = AbortSignal.any([signal, AbortSignal.timeout(EACH_MS)]);
    try {
      await job({
        call,
        keys: keyring.keys(companyId),
        seen: kept.seen,
        open: (repository) => forges.open(`https://${repository}`, inTime),
        redacted: (text) => secrets.text(text),
        warn: (message) => notify('warn', message),
      });
      kept.problem = undefined;
    } catch (error) {
      signal.throwIfAborted();
      errors.push(error);
      // A conflict is another machine getting there first, or the task moving on. The next round reads it anew.
      const passes = error instanceof ApiError && (error.code === 'conflict' || isOutage(error));
      if (passes || kept.problem === messageOf(error)) continue;
      kept.problem = messageOf(error);
      notify('warn', `${name} is not being followed here. ${kept.problem}`);
    }
  }
  const fault = (['refused', 'lacking'] as const).find((each) =>
    errors.some((error) => isFault(error, each)),
  );
  return fault ?? (jobs.size ? 'ok' : 'idle');
}
