function saveShortcut(system) {
  return system === 'mac' ? 'Cmd+S' : 'Ctrl+S';
}

module.exports = { saveShortcut };
