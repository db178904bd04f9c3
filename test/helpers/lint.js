const { Linter } = require('eslint');
const jupiter = require('../../build/entries/eslint');

function configFor(rule, name) {
  const parser = /\.[cm]?ts$/.test(name) ? { parser: require('typescript-eslint').parser } : {};
  return { files: ['**/*.*'], plugins: { jupiter }, rules: { [`jupiter/${rule}`]: 'error' }, languageOptions: parser };
}

/** Runs one rule as `eslint --fix` does. Gives the new text, and the messages that are left. */
function lintFix(rule, text, name = 'a.test.js') {
  const { output, messages } = new Linter().verifyAndFix(text, configFor(rule, name), name);
  return { output, left: messages.map(({ message }) => message) };
}

module.exports = { lintFix };
