const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

function memoryStore() {
  const values = new Map();
  return { read: (key) => values.get(key), write: (key, value) => void values.set(key, value) };
}

function folderStore(folder) {
  const path = (key) => join(folder, encodeURIComponent(key));
  return {
    read: (key) => (existsSync(path(key)) ? readFileSync(path(key), 'utf8') : undefined),
    write: (key, value) => writeFileSync(path(key), value),
  };
}

module.exports = { folderStore, memoryStore };
