// For `npm run coverage`. Jest kills a worker that is slow to exit, before Node has written what it measured.
globalThis.afterAll(() => require('node:v8').takeCoverage());
