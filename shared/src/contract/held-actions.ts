import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { id, ok, slug } from './common.ts';
import { COMPANY, defineRoutes } from './route.ts';

/** Something that an agent may do only after a person's yes, and how to recognise it. */
export const actionDefinition = z
  .strictObject({
    name: slug,
    description: z.string().max(500).default(''),
    /** A program and words that follow it in order, such as `terraform apply`. `*` matches within a word. */
    commands: z.array(z.string().trim().min(1).max(200)).max(100).default([]),
    /** Tools, by name or `prefix*`. */
    tools: z
      .array(z.string().regex(/^[\w.-]{1,200}\*?$/, 'must be the name of a tool, or the start of one and *'))
      .max(100)
      .default([]),
  })
  .refine(({ commands, tools }) => commands.length + tools.length > 0, 'needs a command or a tool to hold');
export type ActionDefinition = z.output<typeof actionDefinition>;

const definition = sealed(actionDefinition, 'action.definition');
const heldAction = actionDefinition.safeExtend({ builtIn: z.boolean() });

const ACTIONS = `${COMPANY}/actions`;
const STORED = `${COMPANY}/sealed-actions`;
const stored = { servedBy: 'company', direct: true } as const;

export const heldActionRoutes = defineRoutes({
  'actions.list': {
    method: 'GET',
    path: ACTIONS,
    summary: "The actions that an agent's `policy.approvals` can name",
    servedBy: 'gateway',
    access: 'viewer',
    response: z.array(heldAction),
  },
  'actions.define': {
    method: 'POST',
    path: ACTIONS,
    summary: 'Define an action, in place of any with the same name',
    servedBy: 'gateway',
    access: 'operator',
    body: actionDefinition,
    response: heldAction,
  },
  'actions.remove': {
    method: 'DELETE',
    path: `${ACTIONS}/:name`,
    summary: 'Remove an action that no agent names',
    servedBy: 'gateway',
    access: 'operator',
    response: ok,
  },
  'sealedActions.list': {
    ...stored,
    method: 'GET',
    path: STORED,
    summary: 'The sealed definitions of actions',
    access: 'viewer',
    agents: true,
    response: z.array(z.object({ id, definition })),
  },
  'sealedActions.put': {
    ...stored,
    method: 'PUT',
    path: `${STORED}/:actionId`,
    summary: 'Store a sealed definition',
    access: 'operator',
    body: z.strictObject({ definition }),
    response: ok,
  },
  'sealedActions.remove': {
    ...stored,
    method: 'DELETE',
    path: `${STORED}/:actionId`,
    summary: 'Remove a sealed definition',
    access: 'operator',
    response: ok,
  },
});
