const { csvFileSource, jsonFileSource, yamlFileSource } = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { scratchFiles } = require('./files');

/** Each case's arguments or error, or else the error of the whole source; and the notices. */
async function readSource(source) {
  const { cases, error, warnings } = await evaluate(source);
  return { rows: error?.message ?? cases.map((each) => each.error?.message ?? each.arguments), warnings };
}

/** Returns functions that write a data file and read it through its source. `csvRows` leaves out the notices. */
function dataFiles() {
  const write = scratchFiles();
  const csv = (content, options, name = 'd.csv') => readSource(csvFileSource(write(name, content), options));
  const json = (content, options, name = 'd.json') => readSource(jsonFileSource(write(name, content), options));
  const yaml = (content, options) => readSource(yamlFileSource(write('d.yaml', content), options));
  const csvRows = async (content, options) => (await csv(content, options, 'data.csv')).rows;
  return { csv, csvRows, json, write, yaml };
}

/** What `readSource` gives for these rows when there is no notice. */
const quietly = (rows) => ({ rows, warnings: [] });

/** Matches a line of text that has these parts, in this order. */
const saying = (...parts) =>
  expect.stringMatching(new RegExp(parts.map((part) => part.replace(/[^\w ]/g, '\\$&')).join('.*')));

module.exports = { dataFiles, quietly, readSource, saying };
