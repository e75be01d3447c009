import { PACKAGE_LIMITS } from '@company-agents/shared/contract/files';
import { readYaml } from '@company-agents/shared/yaml';
import { isCollection, isMap, isNode } from 'yaml';

/** The fields that hold a person's words. Published files often leave them unquoted, whatever is in them. */
const PROSE = /^(name|title|description|argument-hint|when[_-]to[_-]use|compatibility):[ \t]+(\S[\s\S]*)$/;
const FIELD = /\n(?=[^\s#-])/;
/** What can follow a description whose examples go on, unindented, for several lines. */
const AFTER_DESCRIPTION = /^(name|tools|disallowedTools|allowed-tools|model|color|skills|permissionMode):/i;

/** Front matter with quotes around the text that YAML would refuse, or take for something else. */
export function quoteLooseText(head: string): string {
  const fields: string[] = [];
  let inExample = false;
  for (const field of head.split(FIELD)) {
    const last = fields.at(-1) ?? '';
    const goesOn = inExample || /^<\/?[a-z]+>/.test(field);
    if (goesOn && last.startsWith('description:') && !AFTER_DESCRIPTION.test(field)) {
      fields[fields.length - 1] = `${last}\n${field}`;
    } else fields.push(field);
    const current = fields.at(-1) ?? '';
    inExample =
      current.startsWith('description:') &&
      current.lastIndexOf('<example>') > current.lastIndexOf('</example>');
  }
  return fields.map(quoted).join('\n');
}

function quoted(field: string): string {
  const [, key, words = ''] = field.match(PROSE) ?? [];
  if (!key || /^[|>&]/.test(words) || /^\*[\w-]+\s*$/.test(words) || isUnclosed(words) || readsAsText(field))
    return field;
  const lines = words.split('\n');
  // More lines may be fields that are wrongly indented, which must not vanish into the text.
  const more = lines.slice(1).filter((line) => line.trim() && !line.startsWith('#'));
  if (more.length && (key !== 'description' || more.some((line) => AFTER_DESCRIPTION.test(line.trim()))))
    return field;
  const text = lines.filter((line, index) => index === 0 || !line.startsWith('#')).join('\n');
  // Line breaks make up for those that the quotes took, so that later lines keep their numbers.
  return `${key}: ${JSON.stringify(text.trim())}${'\n'.repeat(lines.length - 1)}`;
}

/** An opening quote or bracket that is never closed is a mistake, not a loose habit. */
function isUnclosed(words: string): boolean {
  const closer = new Map([...['""', "''", '[]', '{}']].map(([open, close]) => [open, close])).get(words[0]);
  return closer !== undefined && !words.slice(1).includes(closer);
}

function readsAsText(field: string): boolean {
  try {
    const { errors, contents } = readYaml(field, PACKAGE_LIMITS.yamlDepth, () => new RangeError());
    const value = isMap(contents) ? contents.items[0]?.value : undefined;
    if (errors.length || !isNode(value) || value.tag?.startsWith('!')) return false;
    return !isCollection(value) || !value.items.length;
  } catch {
    // It is refused with its line when the whole is read.
    return true;
  }
}
