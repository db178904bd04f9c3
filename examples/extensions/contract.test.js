const { describe, fixture, inject, named, tempDir, test, valueSource } = require('jest-jupiter');
const { folderStore, memoryStore } = require('./stores');

const implementations = valueSource(
  named('in memory', fixture({ name: 'memory store', setup: memoryStore })),
  named('in a folder', fixture({ name: 'folder store', setup: async ({ use }) => folderStore(await use(tempDir)) })),
);

describe('a store', [implementations], (implementation) => {
  test('starts empty', [inject(implementation)], (store) => {
    expect(store.read('a/b')).toBeUndefined();
  });

  test('keeps the last value written', [inject(implementation)], (store) => {
    store.write('a/b', 'one');
    store.write('a/b', 'two');
    expect(store.read('a/b')).toBe('two');
  });
});
