import { confirm, groupMultiselect, isCancel } from '@clack/prompts';
import { type ImportPreview, ITEM_KINDS } from '@company-agents/shared/contract/packages';
import { truncate } from '@company-agents/shared/text';
import { UserError } from '../../base/errors.ts';
import { printable } from '../terminal/output.ts';
import { describePreview } from './import-view.ts';

interface Choice {
  select?: string[];
  digest?: string;
}

const oneLine = (text: string): string => truncate(printable(text).replace(/\s+/g, ' '), 60);

/** Lets a person choose what to import, and shows them the plan for it before they agree. */
export async function pick(preview: (choice?: Choice) => Promise<ImportPreview>): Promise<Choice> {
  const whole = await preview();
  const { items } = whole.plan;
  const groups = ITEM_KINDS.map(
    (kind) =>
      [
        kind === 'routine' ? 'routines (recurring work, left off)' : `${kind}s`,
        items
          .filter((item) => item.kind === kind)
          .map(({ key, name, detail }) => ({ value: key, label: oneLine(name), hint: oneLine(detail) })),
      ] as const,
  ).filter(([, options]) => options.length);
  const keys = items.map(({ key }) => key);
  const select =
    items.length < 2
      ? keys
      : await groupMultiselect({
          message: `What to import from ${oneLine(whole.package.name)}? Space ticks, Enter goes on. Agents bring their skills.`,
          options: Object.fromEntries(groups),
          initialValues: keys,
        });
  if (isCancel(select)) throw cancelled();
  const choice = { select, digest: whole.digest };
  console.log(`\n${describePreview(select.length === keys.length ? whole : await preview(choice))}\n`);
  if ((await confirm({ message: 'Import this?' })) !== true) throw cancelled();
  return choice;
}

const cancelled = () => new UserError('Nothing was imported.');
