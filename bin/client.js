// Most commands only speak to the runner. They have a small bundle of their own, which runs on Node 20.
const { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');
const { cacheFolder } = require('./cache.js');

const BUNDLE = join(__dirname, '../dist/client.cjs');

/** `id` changes with the bundle's text. `quick` and `whole` name the commands that it can run and those that it cannot. */
const readManifest = () => require('../dist/client.json');

const commandIn = (args) =>
  args.find((arg, index) => !arg.startsWith('-') && args[index - 1] !== '--company');

/** `URL.parse`, of Node 20.18 and 22.1, is the newest part of Node that the bundle uses, with `getBuiltinModule`. */
function canRunClient(args) {
  return Boolean(URL.parse && process.getBuiltinModule) && !readManifest().whole.includes(commandIn(args));
}

/** Compiling would take most of the time, so what each command compiled is kept. Node 20 has no cache of its own. */
function runClient() {
  const { id, quick } = readManifest();
  const command = commandIn(process.argv.slice(2));
  const name = [id, process.versions.v8, process.arch, quick.includes(command) ? command : 'help'].join('-');
  const path = join(cacheFolder('client', process.env.NODE_COMPILE_CACHE), name);
  const cachedData = orNothing(() => readFileSync(path));
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData });
  if (!cachedData || script.cachedDataRejected)
    process.once('exit', () => orNothing(() => keep(script, path, id)));
  script.runInThisContext()(require, dirname(BUNDLE));
}

/** V8 trusts what it is given, so the file appears whole or not at all. */
function keep(script, path, id) {
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, script.createCachedData(), { mode: 0o600 });
  renameSync(draft, path);
  for (const name of readdirSync(dirname(path))) if (!name.startsWith(id)) rmSync(join(dirname(path), name));
}

/** A cache that cannot be used costs only time. */
function orNothing(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

module.exports = { canRunClient, runClient };
