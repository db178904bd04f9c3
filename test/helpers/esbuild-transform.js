const { transformSync } = require('esbuild');

/** Strips the types without checking them, which `npm run typecheck` does. */
exports.process = (source, sourcefile) =>
  transformSync(source, { sourcefile, loader: 'ts', format: 'cjs', target: 'es2022', sourcemap: 'inline' });
