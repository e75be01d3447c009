import childProcess, { type ChildProcess, type SpawnOptions } from 'node:child_process';

/**
 * Starts the children that carry `mark` in sessions of their own, out of the terminal's reach. Ctrl-C goes
 * to a whole process group, and would kill workerd just when draining runs need it. Miniflare has no option
 * for this, and spawns workerd again after a crash, so its `spawn` stays wrapped for as long as it runs.
 */
export function detachChildren(
  mark: Record<string, string>,
  onSpawn: (child: ChildProcess) => void,
): Disposable {
  const { spawn } = childProcess;
  const isMarked = (options?: SpawnOptions) =>
    Object.entries(mark).every(([name, value]) => options?.env?.[name] === value);
  childProcess.spawn = new Proxy(spawn, {
    apply(target, self, args) {
      if (!isMarked(args[2])) return Reflect.apply(target, self, args);
      // On Windows only a child that is not detached dies with this process, and no mark can be read.
      const child = Reflect.apply(
        target,
        self,
        args.with(2, { ...args[2], detached: process.platform !== 'win32' }),
      );
      onSpawn(child);
      return child;
    },
  });
  return {
    [Symbol.dispose]() {
      childProcess.spawn = spawn;
    },
  };
}
