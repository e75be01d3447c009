import { misspeltName } from '@company-agents/shared/input/names';
import { wildcard } from '../base/wildcard.ts';

/** No policy takes these away. */
export const ESSENTIAL_TOOLS = [
  ...['read_task', 'report_progress', 'get_budget', 'mark_complete', 'mark_failed'],
  ...['wait_for_results', 'clear_command', 'submit_review'],
];

/** Every tool that the runner itself can give a run. A test compares this list with the tools. */
export const RUNNER_TOOLS = [
  ...ESSENTIAL_TOOLS,
  ...['post_comment', 'attach_file', 'report_cost', 'find_colleagues', 'delegate_subtask', 'update_task'],
  ...['request_approval', 'request_human_help', 'read_memory', 'write_memory', 'promote_memory'],
  ...['process_start', 'process_list', 'process_logs', 'process_restart', 'process_stop'],
  ...['preview_screenshot', 'crawl_page', 'image_search', 'image_save'],
];

/** Claude Code's own tools, which a policy can name for an agent that runs on it. */
export const CLAUDE_TOOLS = [
  ...['Bash', 'PowerShell', 'Monitor', 'Read', 'Glob', 'Grep', 'LSP', 'Edit', 'Write', 'NotebookEdit'],
  ...['WebFetch', 'WebSearch', 'Skill', 'ToolSearch', 'TodoWrite', 'Agent', 'Task', 'TaskStop', 'Workflow'],
  ...['CronCreate', 'CronDelete', 'CronList', 'ScheduleWakeup', 'EnterWorktree', 'ExitWorktree'],
  ...['ListAgents', 'SendMessage', 'ReportFindings'],
];

/** Those of Claude Code's tools that run a shell command. */
export const SHELL_TOOLS = ['Bash', 'Monitor', 'PowerShell'];

/** A tool's name without letter case, the kind of separator, or the prefix that an agent CLI shows. */
export const foldTool = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^mcp__company__/, '')
    .replace(/[^\p{L}\p{N}*]/gu, '_');

export const toolMatches = (pattern: string, name: string): boolean =>
  wildcard(foldTool(pattern), foldTool(name));

/** The tools that a pattern with a slip in it was meant to match. */
export function toolsMeantBy(pattern: string, names: readonly string[]): string[] {
  const [stem = '', ...rest] = foldTool(pattern).split('*');
  const slack = rest.length ? [-1, 0, 1] : [];
  const starts = (name: string) => [name, ...slack.map((more) => name.slice(0, stem.length + more))];
  if (!rest.length) return [misspeltName(stem, names) ?? []].flat();
  return stem.length < 4 ? [] : names.filter((name) => misspeltName(stem, starts(name)));
}

/** The names among `names` that any of `patterns` matches. */
export const toolsMatching = (patterns: readonly string[], names: readonly string[]): string[] =>
  names.filter((name) => patterns.some((pattern) => toolMatches(pattern, name)));
