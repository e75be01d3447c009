import type { Call } from '@company-agents/shared/api/routes';
import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { ApiError } from '@company-agents/shared/errors';
import { didYouMean } from '@company-agents/shared/input/names';

export const PUSH_TO_MAIN = 'push-to-main';

export const BUILT_IN: ActionDefinition[] = [
  {
    // `git push` itself is read by `pushes.ts`: no pattern can say where a push goes.
    name: PUSH_TO_MAIN,
    description: 'A git push that may reach main or master, or merging a pull request',
    commands: ['gh pr merge', 'glab mr merge'],
    tools: [],
  },
  {
    name: 'prod-deploy',
    description: 'A deploy by a common tool, or by a script or target named deploy',
    commands: [
      ...['terraform', 'tofu'].flatMap((tool) => [`${tool} apply`, `${tool} destroy`]),
      ...[
        'apply',
        'create',
        'replace',
        'patch',
        'delete',
        'scale',
        'set',
        'rollout restart',
        'rollout undo',
      ].map((verb) => `kubectl ${verb}`),
      ...['install', 'upgrade', 'rollback', 'uninstall'].map((verb) => `helm ${verb}`),
      ...[
        'wrangler',
        'netlify',
        'fly',
        'flyctl',
        'firebase',
        'serverless',
        'sls',
        'cdk',
        'sam',
        'gcloud',
        'aws',
        'kamal',
        'cap',
      ].map((tool) => `${tool} deploy`),
      ...['npm', 'pnpm', 'yarn', 'bun', 'make', 'just'].map((tool) => `${tool} deploy*`),
      ...['pulumi up', 'pulumi destroy', 'vercel --prod*', 'vercel promote', 'railway up', 'deploy*.sh'],
    ],
    tools: [],
  },
];

export const isBuiltIn = (name: string): boolean => BUILT_IN.some((action) => action.name === name);

/** The company's own actions. One that does not open is left out, and so is unknown. */
export async function storedActions(call: Call): Promise<{ id: string; definition: ActionDefinition }[]> {
  return (await call('sealedActions.list', {})).filter((stored) => !('unreadable' in stored));
}

/** The definitions of these names, or a refusal. Built-in ones cost no call. */
export async function resolveActions(call: Call, names: string[]): Promise<ActionDefinition[]> {
  const stored = names.every(isBuiltIn) ? [] : await storedActions(call);
  const known = [...BUILT_IN, ...stored.map(({ definition }) => definition)];
  const unknown = names.find((name) => !known.some((action) => action.name === name));
  if (unknown === undefined) return known.filter(({ name }) => names.includes(name));
  throw new ApiError(
    'invalid_request',
    `There is no action "${unknown}" to hold for approval.${didYouMean(
      unknown,
      known.map(({ name }) => name),
    )} There are: ${known.map(({ name }) => name).join(', ')}. Define it with: company-agents action define ${unknown} --command "PROGRAM WORDS"`,
  );
}
