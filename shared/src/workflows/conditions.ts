import { ApiError } from '../errors.ts';
import { asText, parsePath, valueAt } from './templates.ts';

type Expression = (scope: object) => unknown;

export interface Condition {
  /** The paths that it reads. */
  paths: string[][];
  holds(scope: object): boolean;
}

const TOKEN = /'[^']*'|"[^"]*"|[=!<>]=|&&|\|\||[\p{L}\p{N}_.[\]-]+|\S/gu;
const QUOTED = /'[^']*'|"[^"]*"/g;
const PLACEHOLDER = /\$?\{\{([^{}]*)\}\}/g;
const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Values are compared as text, so that `5` from a webhook equals `"5"` from a form. */
const same = (a: unknown, b: unknown) => asText(a).trim() === asText(b).trim();
const asNumber = (value: unknown) => Number(asText(value).trim() || Number.NaN);
const isTrue = (value: unknown) =>
  Array.isArray(value) ? value.length > 0 : Boolean(value) && value !== 'false';

const COMPARISONS = new Map<string, (a: unknown, b: unknown) => boolean>([
  ['==', same],
  ['!=', (a, b) => !same(a, b)],
  ['<', (a, b) => asNumber(a) < asNumber(b)],
  ['<=', (a, b) => asNumber(a) <= asNumber(b)],
  ['>', (a, b) => asNumber(a) > asNumber(b)],
  ['>=', (a, b) => asNumber(a) >= asNumber(b)],
  [
    'contains',
    (a, b) => (Array.isArray(a) ? a.some((item) => same(item, b)) : asText(a).includes(asText(b))),
  ],
]);

/** Reads a step's `if`. Data is only ever compared: it never becomes part of the expression. */
export function parseCondition(source: string): Condition {
  const unfilled = source.match(QUOTED)?.find((text) => text.match(PLACEHOLDER));
  if (unfilled) {
    throw new ApiError(
      'invalid_request',
      `Expected plain text in quotes but found ${unfilled}. Write a reference without quotes or braces.`,
    );
  }
  const tokens = [...(source.replace(PLACEHOLDER, '($1)').match(TOKEN) ?? [])];
  const paths: string[][] = [];
  const take = (token: string) => tokens[0] === token && tokens.shift();
  const unexpected = (wanted: string) =>
    new ApiError(
      'invalid_request',
      `Expected ${wanted} but found ${tokens[0] ?? 'the end'}. Write a condition like: steps.triage.output.kind == 'bug'`,
    );

  function either(): Expression {
    const left = both();
    if (!take('||')) return left;
    const right = either();
    return (scope) => isTrue(left(scope)) || isTrue(right(scope));
  }

  function both(): Expression {
    const left = comparison();
    if (!take('&&')) return left;
    const right = both();
    return (scope) => isTrue(left(scope)) && isTrue(right(scope));
  }

  function comparison(): Expression {
    const left = operand();
    const compare = COMPARISONS.get(tokens[0] ?? '');
    if (!compare) return left;
    tokens.shift();
    const right = operand();
    return (scope) => compare(left(scope), right(scope));
  }

  function operand(): Expression {
    if (take('!')) {
      const negated = operand();
      return (scope) => !isTrue(negated(scope));
    }
    if (take('(')) {
      const inner = either();
      if (!take(')')) throw unexpected(')');
      return inner;
    }
    const token = tokens[0] ?? '';
    const literal = literalOf(token);
    const path = parsePath(token);
    if (literal === undefined && !path) throw unexpected('a value');
    tokens.shift();
    if (literal !== undefined || !path) return () => literal;
    paths.push(path);
    return (scope) => valueAt(scope, path);
  }

  const whole = either();
  if (tokens.length) throw unexpected('==, !=, <, >, contains, && or ||');
  return { paths, holds: (scope) => isTrue(whole(scope)) };
}

function literalOf(token: string): unknown {
  if (/^(['"]).*\1$/s.test(token)) return token.slice(1, -1);
  return /^-?\d+(\.\d+)?$/.test(token) ? Number(token) : WORDS.get(token);
}
