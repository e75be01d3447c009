import { z } from 'zod';
import { sealed } from '../sealing/mark.ts';
import { id, ok, slug } from './common.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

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

export const heldActionRoutes = defineRoutes({
  'actions.list': {
    ...onGateway.get(ACTIONS, 'viewer'),
    summary: "The actions that an agent's `policy.approvals` can name",
    response: z.array(heldAction),
  },
  'actions.define': {
    ...onGateway.post(ACTIONS, 'operator'),
    summary: 'Define an action, in place of any with the same name',
    body: actionDefinition,
    response: heldAction,
  },
  'actions.remove': {
    ...onGateway.delete(`${ACTIONS}/:name`, 'operator'),
    summary: 'Remove an action that no agent names',
    response: ok,
  },
  'sealedActions.list': {
    ...onCompany.get(STORED, 'viewer'),
    summary: 'The sealed definitions of actions',
    direct: true,
    agents: true,
    response: z.array(z.object({ id, definition })),
  },
  'sealedActions.put': {
    ...onCompany.put(`${STORED}/:actionId`, 'operator'),
    summary: 'Store a sealed definition',
    direct: true,
    body: z.strictObject({ definition }),
    response: ok,
  },
  'sealedActions.remove': {
    ...onCompany.delete(`${STORED}/:actionId`, 'operator'),
    summary: 'Remove a sealed definition',
    direct: true,
    response: ok,
  },
});
