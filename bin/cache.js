const { mkdirSync } = require('node:fs');
const { join } = require('node:path');

/** A folder in the home for what can be made again. Nobody else may write there, since code is run from it. */
function cacheFolder(name) {
  const home = process.env.COMPANY_AGENTS_HOME || join(require('node:os').homedir(), '.company-agents');
  const folder = join(home, 'cache', name);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch {
    // A home that cannot be written is reported by whatever needs it first.
  }
  return folder;
}

module.exports = { cacheFolder };
