import { type NewTrigger, newTrigger } from '@company-agents/shared/contract/triggers';
import { messageOf } from '@company-agents/shared/errors';
import { parseTyped } from '@company-agents/shared/parse';
import { Recurrence } from '@company-agents/shared/workflows/cron';
import type { Described } from './discover.ts';
import { triggerFor } from './recurrence.ts';
import { type Dict, dictOf, getAt, listOf, textOf } from './yaml.ts';

const SIGNING = new Map([
  ['github_hmac', 'github'],
  ['bearer', 'bearer'],
]);

/** A routine's triggers, all off. One that cannot be kept exactly is left out or changed, with a warning. */
export function readTriggers(doc: Described, warnings: string[] = []): NewTrigger[] {
  const warn = (message: string) => warnings.push(`The routine ${doc.slug}: ${message}.`);
  const theirs = listOf(doc.paperclip.triggers).map(dictOf);
  const written = doc.own.triggers
    ? listOf(doc.own.triggers).map(dictOf)
    : theirs.length
      ? theirs.flatMap((trigger) => fromPaperclip(trigger, doc.paperclip, warn))
      : fromLegacy(doc, warn);
  return written.flatMap((settings) => {
    try {
      const trigger = parseTyped(newTrigger, { ...settings, enabled: false }, 'trigger');
      if (trigger.kind === 'schedule') new Recurrence(trigger.cronExpression, 'UTC');
      return [trigger];
    } catch (error) {
      warn(`a trigger is left out. ${messageOf(error).replace(/\.$/, '')}`);
      return [];
    }
  });
}

function fromPaperclip(trigger: Dict, routine: Dict, warn: (message: string) => void): Dict[] {
  const { cronExpression, timezone, signingMode = 'bearer', replayWindowSec } = trigger;
  const kind = textOf(trigger.kind).toLowerCase();
  // Any routine can be run through the API.
  if (kind === 'api') return [];
  if (kind === 'schedule') {
    const catchUp = routine.catchUpPolicy === 'enqueue_missed_with_cap' ? 'all' : 'skip';
    return [{ kind, cronExpression, timezone: timezone ?? 'UTC', catchUp }];
  }
  const signing = SIGNING.get(textOf(signingMode).toLowerCase());
  if (kind === 'webhook' && !signing)
    warn(
      `its webhook's signing, ${textOf(signingMode)}, becomes Standard Webhooks, so the sender must change`,
    );
  return [{ kind, signing: signing ?? 'standard', replayWindowSec: replayWindowSec ?? undefined }];
}

function fromLegacy({ front }: Described, warn: (message: string) => void): Dict[] {
  if (!getAt(front, 'schedule.recurrence')) {
    warn('it has no schedule, so it runs only when it is started');
    return [];
  }
  const result = triggerFor(front.schedule);
  if ('problem' in result) {
    warn(`its schedule cannot be kept exactly, so it has none: ${result.problem}`);
    return [];
  }
  if (result.caveat) warn(result.caveat);
  return [result.trigger];
}

/** As much of a trigger as `.paperclip.yaml` can say. */
export function toPaperclip(trigger: NewTrigger, companyTimezone: string): Dict[] {
  const { kind } = trigger;
  if (kind === 'schedule')
    return [{ kind, cronExpression: trigger.cronExpression, timezone: trigger.timezone ?? companyTimezone }];
  const [signingMode] = [...SIGNING].find(([, ours]) => ours === trigger.signing) ?? [];
  return signingMode ? [{ kind, signingMode }] : [];
}
