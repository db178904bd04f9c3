const { Linter } = require('eslint');
const { dirname, resolve } = require('node:path');
const jupiter = require('../../build/entries/eslint');

function configFor(rule, name) {
  const parser = /\.[cm]?ts$/.test(name) ? { parser: require('typescript-eslint').parser } : {};
  return { files: ['**/*.*'], plugins: { jupiter }, rules: { [`jupiter/${rule}`]: 'error' }, languageOptions: parser };
}

/** Runs one rule as `eslint --fix` does. Gives the new text, and the messages that are left. */
function lintFix(rule, text, name = 'a.test.js') {
  const { output, messages } = new Linter({ cwd: dirname(resolve(name)) }).verifyAndFix(
    text,
    configFor(rule, name),
    resolve(name),
  );
  return { output, left: messages.map(({ message }) => message) };
}

module.exports = { lintFix };
