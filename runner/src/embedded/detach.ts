import childProcess, { type SpawnOptions } from 'node:child_process';

/**
 * Starts the children that carry `mark` in sessions of their own, out of the terminal's reach. Ctrl-C goes
 * to a whole process group, and would kill workerd just when draining runs need it. Miniflare has no option
 * for this, and spawns workerd again after a crash, so its `spawn` stays wrapped for as long as it runs.
 */
export function detachChildren(mark: Record<string, string>): Disposable {
  const { spawn } = childProcess;
  const isMarked = (options?: SpawnOptions) =>
    // On Windows only a child that is not detached dies with this process, and no mark can be read.
    process.platform !== 'win32' &&
    Object.entries(mark).every(([name, value]) => options?.env?.[name] === value);
  childProcess.spawn = new Proxy(spawn, {
    apply: (target, self, args) =>
      Reflect.apply(target, self, isMarked(args[2]) ? args.with(2, { ...args[2], detached: true }) : args),
  });
  return {
    [Symbol.dispose]() {
      childProcess.spawn = spawn;
    },
  };
}
