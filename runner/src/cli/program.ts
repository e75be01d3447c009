import { VERSION } from '@company-agents/shared/version';
import { Command } from 'commander';
import { addActionCommands } from './commands/action.ts';
import { addAdapterCommands } from './commands/adapter.ts';
import { addAgentCommands } from './commands/agent.ts';
import { addApprovalCommands } from './commands/approval.ts';
import { addAuditCommands } from './commands/audit.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addBudgetCommands } from './commands/budget.ts';
import { addCompanyCommands } from './commands/company.ts';
import { addConnectCommand } from './commands/connect.ts';
import { addCostCommands } from './commands/cost.ts';
import { addDoctorCommand } from './commands/doctor.ts';
import { addInboxCommand } from './commands/inbox.ts';
import { addIntegrationCommands } from './commands/integration.ts';
import { addInviteCommands } from './commands/invite.ts';
import { addKeyCommands } from './commands/key.ts';
import { addMemberCommands } from './commands/member.ts';
import { addMemoryCommands } from './commands/memory.ts';
import { addNotificationCommands } from './commands/notification.ts';
import { addOpenCommand } from './commands/open.ts';
import { addOrgCommand } from './commands/org.ts';
import { addProjectCommands } from './commands/project.ts';
import { addRoutineCommands } from './commands/routine.ts';
import { addRunCommands } from './commands/run.ts';
import { addRunnerCommands } from './commands/runner.ts';
import { addSecretCommands } from './commands/secret.ts';
import { addServeCommand } from './commands/serve.ts';
import { addServiceCommands } from './commands/service.ts';
import { addSkillCommands } from './commands/skill.ts';
import { addStatusCommand } from './commands/status.ts';
import { addTaskCommands } from './commands/task.ts';
import { addTeamCommands } from './commands/team.ts';
import { addTemplateCommands } from './commands/template.ts';
import { addTriggerCommands } from './commands/trigger.ts';
import { addUpCommand } from './commands/up.ts';
import { addWorkflowCommands } from './commands/workflow.ts';
import { addWorkspaceCommands } from './commands/workspace.ts';

/** In the order that help lists them. Every command loads these, so each imports its heavy parts only when it runs. */
const COMMANDS = {
  'This machine': [
    addUpCommand,
    addOpenCommand,
    addStatusCommand,
    addDoctorCommand,
    addServiceCommands,
    addAdapterCommands,
    addIntegrationCommands,
    addSecretCommands,
  ],
  'The company': [
    addCompanyCommands,
    addTemplateCommands,
    addOrgCommand,
    addAgentCommands,
    addTeamCommands,
    addProjectCommands,
    addSkillCommands,
    addMemoryCommands,
  ],
  Work: [
    addTaskCommands,
    addRunCommands,
    addWorkflowCommands,
    addRoutineCommands,
    addTriggerCommands,
    addWorkspaceCommands,
  ],
  Oversight: [
    addInboxCommand,
    addApprovalCommands,
    addActionCommands,
    addBudgetCommands,
    addCostCommands,
    addAuditCommands,
    addNotificationCommands,
  ],
  'People and machines': [
    addServeCommand,
    addConnectCommand,
    addInviteCommands,
    addMemberCommands,
    addRunnerCommands,
    addKeyCommands,
    addBackupCommands,
  ],
};

export function createProgram(): Command {
  const program = new Command('company-agents')
    .description('Run a company of AI agents on your own machines.')
    .version(VERSION)
    .option('--json', 'print one JSON value, and never prompt')
    .option('--company <company>', 'the company, by name or id, when there are several')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the options.');
  for (const [heading, group] of Object.entries(COMMANDS)) {
    program.commandsGroup(`${heading}:`);
    for (const add of group) add(program);
  }
  program.commandsGroup('Help:').helpCommand(true);
  return program;
}
