const { disabledOnOs, enabledOnNode, enabledOnOs, OS, test } = require('jest-jupiter');
const { saveShortcut } = require('./shortcuts');

test('saves with Cmd', [enabledOnOs('mac')], () => {
  expect(saveShortcut(OS.current())).toBe('Cmd+S');
});

test('saves with Ctrl', [disabledOnOs('mac')], () => {
  expect(saveShortcut(OS.current())).toBe('Ctrl+S');
});

// The matrix has Windows, and it has Node 24, but never both at once.
test('ends in S on Windows with Node 24', [enabledOnOs('windows'), enabledOnNode(24)], () => {
  expect(saveShortcut(OS.current())).toMatch(/S$/);
});
