import { messageOf } from '../errors.ts';
import type { Problem } from '../input/read.ts';
import { parseCondition } from './conditions.ts';
import { Recurrence } from './cron.ts';
import type { FileStep, WorkflowFile } from './file-schema.ts';
import { ancestorsOf, cycleThrough } from './graph.ts';
import { parsePath, placeholdersIn } from './templates.ts';

const FIELDS: Record<string, string[]> = {
  trigger: ['body', 'event', 'source', 'time'],
  run: ['id', 'branch'],
};
const STEP_FIELDS = ['output', 'status', 'summary', 'commit', 'changedFiles', 'note'];

export const oneOf = (names: string[]): string => names.slice(0, 20).join(', ') || '(there are none)';

/** A step that names no `needs` waits for the one before it. An unknown one is -1. */
export function graphOf({ steps }: WorkflowFile): { needs: number[] }[] {
  return steps.map(({ needs }, index) => {
    if (needs === undefined) return { needs: index ? [index - 1] : [] };
    return { needs: [needs].flat().map((name) => steps.findIndex(({ id }) => id === name)) };
  });
}

/** The mistakes that a file's shape does not show. */
export function checkWorkflow(file: WorkflowFile): Problem[] {
  return [
    ...checkGraph(file),
    ...file.steps.flatMap((step, index) => [...checkStep(file, step, index)]),
    ...checkTriggers(file),
  ];
}

function* checkGraph(file: WorkflowFile): Generator<Problem> {
  const graph = graphOf(file);
  const ids = file.steps.map(({ id }) => id);
  const reported = new Set<number>();
  for (const [index, { id, needs = [] }] of file.steps.entries()) {
    const path = ['steps', index, 'needs'];
    if (ids.indexOf(id) < index) {
      yield { path: ['steps', index, 'id'], message: `Two steps have the id "${id}". Rename one.` };
    }
    for (const near of [needs].flat().filter((name) => !ids.includes(name))) {
      yield {
        path,
        near,
        message: `"${id}" needs "${near}", which is not a step. Use one of: ${oneOf(ids)}`,
      };
    }
    const cycle = reported.has(index) ? undefined : cycleThrough(graph, index);
    if (!cycle) continue;
    for (const each of cycle) reported.add(each);
    const chain = cycle.map((each) => ids[each]).join(' needs ');
    yield {
      path,
      message: `These steps form a cycle: ${chain}. Remove one of the needs. A step with none needs the one before it.`,
    };
  }
}

function* checkStep(file: WorkflowFile, step: FileStep, index: number): Generator<Problem> {
  const at = (key: string) => ['steps', index, key];
  if (step.gate === undefined) {
    if (!step.agent)
      yield { path: at('agent'), message: `Give "${step.id}" an agent and a prompt, or a gate.` };
    else if (!step.prompt) yield { path: at('prompt'), message: `Give "${step.id}" a prompt.` };
  } else {
    for (const key of ['agent', 'prompt', 'title', 'retries', 'budget'].filter((key) => key in step)) {
      yield { path: at(key), message: `A gate has no ${key}. Remove it, or make it a step of its own.` };
    }
  }
  for (const key of ['title', 'prompt', 'gate'] as const) {
    for (const inner of placeholdersIn(step[key] ?? '')) {
      const [near, why] = [`{{${inner}}}`, whyUnknown(file, index, parsePath(inner) ?? [])];
      if (why) yield { path: at(key), near, message: `Bad reference ${near}. ${why}` };
    }
  }
  try {
    for (const path of step.if === undefined ? [] : parseCondition(step.if).paths) {
      const why = whyUnknown(file, index, path);
      if (why)
        yield { path: at('if'), message: `Bad reference ${path.join('.')}. ${why} Text goes in quotes.` };
    }
  } catch (error) {
    yield { path: at('if'), message: messageOf(error) };
  }
}

function whyUnknown(file: WorkflowFile, index: number, [root = '', name = '', field = '']: string[]) {
  if (root === 'steps') {
    const other = file.steps.findIndex(({ id }) => id === name);
    if (other < 0) return `There is no step "${name}". Use one of: ${oneOf(file.steps.map(({ id }) => id))}.`;
    if (!ancestorsOf(graphOf(file), index).has(other))
      return `"${name}" does not finish before this step. Add it to needs.`;
    return STEP_FIELDS.includes(field)
      ? undefined
      : `After the step's id, use one of: ${oneOf(STEP_FIELDS)}.`;
  }
  const known = root === 'inputs' ? Object.keys(file.inputs) : Object.hasOwn(FIELDS, root) && FIELDS[root];
  if (!known) return 'Start it with inputs, steps, trigger or run. For literal braces, write \\{{.';
  return known.includes(name) ? undefined : `After ${root}, use one of: ${oneOf(known)}.`;
}

function* checkTriggers({ triggers, inputs }: WorkflowFile): Generator<Problem> {
  const ids = triggers.map((trigger) => ('id' in trigger ? trigger.id : undefined));
  for (const [index, trigger] of triggers.entries()) {
    if (ids[index] && ids.indexOf(ids[index]) < index) {
      yield {
        path: ['triggers', index, 'id'],
        message: `Two triggers have the id "${ids[index]}". Rename one.`,
      };
    }
    if (trigger.kind !== 'schedule') continue;
    try {
      new Recurrence(trigger.cronExpression, 'UTC');
    } catch (error) {
      yield { path: ['triggers', index, 'cronExpression'], message: messageOf(error) };
    }
  }
  const unattended = triggers.find(({ kind }) => kind === 'schedule' || kind === 'webhook');
  for (const [name, { type, default: fallback }] of Object.entries(inputs)) {
    if (unattended && fallback === undefined) {
      yield {
        path: ['inputs', name],
        message: `A ${unattended.kind} gives no inputs. Give "${name}" a default.`,
      };
    } else if (type && fallback !== undefined && typeof fallback !== type) {
      yield {
        path: ['inputs', name, 'default'],
        message: `Make the default of "${name}" a ${type}, as its type says.`,
      };
    }
  }
}
