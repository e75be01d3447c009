const { mkdirSync } = require('node:fs');
const { join } = require('node:path');

/**
 * A folder for what can be made again, in the home unless it is given a place.
 * Nobody else may write there, since code is run from it.
 */
function cacheFolder(name, elsewhere) {
  const home = process.env.COMPANY_AGENTS_HOME || join(require('node:os').homedir(), '.company-agents');
  const folder = elsewhere ? join(elsewhere, `company-agents-${name}`) : join(home, 'cache', name);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch {
    // A home that cannot be written is reported by whatever needs it first.
  }
  return folder;
}

module.exports = { cacheFolder };
