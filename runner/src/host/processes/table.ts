/** The variable that every descendant of a run inherits, and is found by. */
export const MARK_VARIABLE = 'CA_PROCESS_MARK';

export interface ProcessInfo {
  pid: number;
  parent: number;
  /** The session, or where the system does not tell, the process group. */
  session: number;
  /** Together with the pid it identifies one process, even if the pid is reused. */
  started: string;
  /** Orders processes by age, in the system's own unit. */
  born: number;
}

/** What an operating system can tell about its processes. */
export interface ProcessTable {
  /** A process keeps its parent's pid after that has exited. */
  namesDeadParents?: true;
  /** Every live process. The data on those older than `bornSince` may be slightly stale. */
  list(bornSince?: number): ProcessInfo[];
  find(pid: number): ProcessInfo | undefined;
  markOf(pid: number): string | undefined;
  /** Names the pipes on a process's stdout and stderr, where the system tells. */
  outputsOf(pid: number): string[];
}
