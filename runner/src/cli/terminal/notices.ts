import { styleText } from 'node:util';
import type { Notify } from '../../base/notices.ts';
import { dim, printable } from './output.ts';

export const clock = (time: Date): string => time.toTimeString().slice(0, 8);

/** Prints a foreground command's notices. With `--json`, stdout is taken, so all go to stderr. */
export function terminalNotices(json: boolean): Notify {
  // A terminal or pipe that has gone away must not take the running agents with it.
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners('error').on('error', () => {});
  return (level, message) => {
    const label = level === 'warn' ? `${styleText('yellow', 'warning:', { stream: process.stderr })} ` : '';
    const line = `${dim(clock(new Date()))} ${label}${printable(message)}`;
    if (level === 'warn' || json) console.error(line);
    else console.log(line);
  };
}
