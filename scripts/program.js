import { registerHooks } from 'node:module';

// The CLI's source imports a table of routes that only the bundler makes. Listing its commands needs none.
registerHooks({
  resolve: (specifier, context, next) =>
    specifier === 'virtual:routes'
      ? { url: 'data:text/javascript,export default {}', shortCircuit: true }
      : next(specifier, context),
});

/** Every command of the CLI, with the words that name it. */
export async function allCommands() {
  const { createProgram } = await import('../runner/src/cli/program.ts');
  const below = (command, words) => [
    { command, words },
    ...command.commands.flatMap((each) => below(each, [...words, each.name()])),
  ];
  return below(await createProgram([]), []);
}

/** The commands that one of the CLI's files adds to the top level. */
export async function namesAddedBy(file) {
  const { emptyProgram } = await import('../runner/src/cli/program.ts');
  const program = emptyProgram();
  (await import(`../${file}`)).addCommands(program);
  return program.commands.flatMap((each) => [each.name(), ...each.aliases()]);
}
