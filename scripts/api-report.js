// Usage: npm run api [-- --update]. Compares the built package's types with the committed report of them.
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { types, typesVersions } = require('../package.json');

const ROOT = join(__dirname, '..');
const isUpdate = process.argv.includes('--update');

// The extractor cannot follow `export =`. So these name what they export, and the plugin has only ESLint's own type.
const others = {
  ...typesVersions['*'],
  reporter: ['build/jest/run/reporter'],
  runner: ['build/jest/file/test-runner'],
};
delete others.eslint;

// It takes one entry, so this one has each of ours as a namespace.
const entries = Object.entries({ main: [types], ...others }).map(([name, [path]]) => {
  const word = name.replace('-', '_');
  return `import * as ${word} from '../${path.replace(/^\.\/|\.d\.ts$/g, '')}';\nexport { ${word} };`;
});

const draft = mkdtempSync(join(ROOT, 'build-'));
try {
  writeFileSync(join(draft, 'all.d.ts'), entries.join('\n'));
  const quiet = { default: { logLevel: 'none' } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: join(draft, 'all.d.ts'),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'node16', lib: ['es2023'], types: ['node'], skipLibCheck: true },
          files: [join(draft, 'all.d.ts')],
        },
      },
      apiReport: {
        enabled: true,
        reportFolder: join(ROOT, 'test/data'),
        reportTempFolder: draft,
        reportFileName: 'public',
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
  const messageCallback = (message) => (message.handled = message.category === 'console');
  const { apiReportChanged, errorCount } = Extractor.invoke(config, { localBuild: isUpdate, messageCallback });
  if (errorCount > 0 || (apiReportChanged && !isUpdate)) {
    console.error(
      'The public types differ from test/data/public.api.md. If that is meant, run: npm run api -- --update',
    );
    process.exitCode = 1;
  }
} finally {
  rmSync(draft, { recursive: true });
}
