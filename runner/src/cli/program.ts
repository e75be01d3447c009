import { VERSION } from '@company-agents/shared/version';
import { Command } from 'commander';
import { addHabits } from './habits.ts';
import { readInputAsTyped } from './terminal/typed-input.ts';

/** By heading, in the order that help lists them: the names of some commands, and the file that has them. */
const COMMANDS = {
  'This machine': {
    up: () => import('./commands/up.ts'),
    'open session': () => import('./commands/open.ts'),
    status: () => import('./commands/status.ts'),
    doctor: () => import('./commands/doctor.ts'),
    service: () => import('./commands/service.ts'),
    'adapter create-adapter': () => import('./commands/adapter.ts'),
    integration: () => import('./commands/integration.ts'),
    secret: () => import('./commands/secret.ts'),
  },
  'The company': {
    company: () => import('./commands/company.ts'),
    init: () => import('./commands/init.ts'),
    template: () => import('./commands/template.ts'),
    org: () => import('./commands/org.ts'),
    agent: () => import('./commands/agent.ts'),
    team: () => import('./commands/team.ts'),
    'project client': () => import('./commands/project.ts'),
    skill: () => import('./commands/skill.ts'),
    memory: () => import('./commands/memory.ts'),
  },
  Work: {
    task: () => import('./commands/task.ts'),
    run: () => import('./commands/run.ts'),
    workflow: () => import('./commands/workflow.ts'),
    routine: () => import('./commands/routine.ts'),
    trigger: () => import('./commands/trigger.ts'),
    workspace: () => import('./commands/workspace.ts'),
  },
  Oversight: {
    inbox: () => import('./commands/inbox.ts'),
    approval: () => import('./commands/approval.ts'),
    action: () => import('./commands/action.ts'),
    budget: () => import('./commands/budget.ts'),
    cost: () => import('./commands/cost.ts'),
    audit: () => import('./commands/audit.ts'),
    notification: () => import('./commands/notification.ts'),
  },
  'People and machines': {
    share: () => import('./commands/share.ts'),
    serve: () => import('./commands/serve.ts'),
    deploy: () => import('./commands/deploy.ts'),
    'connect join disconnect': () => import('./commands/connect.ts'),
    invite: () => import('./commands/invite.ts'),
    'member device': () => import('./commands/member.ts'),
    runner: () => import('./commands/runner.ts'),
    'key recovery-kit recover': () => import('./commands/key.ts'),
    'backup restore': () => import('./commands/backup.ts'),
    archive: () => import('./commands/archive.ts'),
  },
  Scripts: {
    api: () => import('./commands/api.ts'),
    completion: () => import('./commands/completion.ts'),
  },
};

const FIRST_DAY = `Run a company of AI agents on your own machines.

Your first day:
  company-agents up --example      start this machine, with a starter company
  company-agents init              in a checkout: hire agents to work on it
  company-agents task create -p app -a engineer -t "Fix the parser" --wait
  company-agents inbox             see what needs you
  company-agents open              do all this in the browser`;

export const emptyProgram = (): Command =>
  new Command('company-agents')
    .description(FIRST_DAY)
    .version(VERSION)
    .option('--json', 'print one JSON value, and never prompt')
    .option('--company <company>', 'the company, by name or id, when there are several')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the options.');

/** Only the command that `args` name is loaded, since loading takes most of a short command's time. */
export async function createProgram(args: string[]): Promise<Command> {
  const program = emptyProgram();
  if (args[0] === '--version' || args[0] === '-V') return program;
  const all = Object.entries(COMMANDS).flatMap(([heading, files]) =>
    Object.entries(files).map(([names, load]) => ({ heading, names: names.split(' '), load })),
  );
  const named = all.filter(({ names }) => names.includes(args[0] ?? ''));
  for (const { heading, load } of named.length && args[0] !== 'completion' ? named : all)
    (await load()).addCommands(program.commandsGroup(`${heading}:`));
  addHabits(program);
  readInputAsTyped(program);
  return program.commandsGroup('Help:').helpCommand(true);
}
