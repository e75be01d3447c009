import { ApiError } from '@company-agents/shared/errors';
import { errorCode, UserError } from '../base/errors.ts';
import { createProgram } from './program.ts';
import { printable } from './terminal/output.ts';

// A reader such as `head` has seen enough.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
  process.exit();
});

createProgram(process.argv.slice(2))
  .then((program) => program.parseAsync())
  .catch(report);

function report(error: unknown): void {
  // A system error names its path and cause. Anything else is a bug, and its stack is what a report needs.
  const expected = error instanceof ApiError || error instanceof UserError || 'syscall' in Object(error);
  console.error(expected ? `error: ${printable((error as Error).message)}` : error);
  process.exitCode = 1;
}
