const { enabledIf } = require('../../build');
const { evaluate } = require('../../build/entries/testkit');

/** The context that a test with these annotations gets. */
async function contextWith(annotations, options) {
  let seen;
  await evaluate([...annotations, enabledIf((context) => Boolean((seen = context)))], options);
  return seen;
}

/** The cases that these annotations give. An error of the whole test is thrown. */
async function casesOf(annotations, options) {
  const { cases, error } = await evaluate(annotations, options);
  if (error) throw error;
  return cases;
}

const rowsOf = async (annotations) => (await casesOf(annotations)).map((each) => each.arguments);
const titlesOf = async (annotations, options) => (await casesOf(annotations, options)).map(({ name }) => name);

module.exports = { casesOf, contextWith, rowsOf, titlesOf };
