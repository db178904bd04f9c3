const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { posix, win32 } = require('node:path');

/** Where an application keeps its settings. */
function settingsPath(platform, env) {
  if (platform === 'win32') return win32.join(env.APPDATA, 'shop', 'settings.json');
  return posix.join(env.XDG_CONFIG_HOME ?? posix.join(env.HOME, '.config'), 'shop', 'settings.json');
}

function save(path, settings) {
  writeFileSync(`${path}.new`, JSON.stringify(settings), { mode: 0o600 });
  renameSync(`${path}.new`, path);
}

function load(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

module.exports = { load, save, settingsPath };
