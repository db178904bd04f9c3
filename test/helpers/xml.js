const { SaxesParser } = require('saxes');

/** Reads XML with a strict parser that has nothing in common with our writer. It throws on anything ill-formed. */
function parseXml(text) {
  const elements = [];
  const open = [{ children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes: { ...attributes }, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
    elements.push(element);
  });
  parser.on('text', (chunk) => (open.at(-1).text += chunk));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return { all: (name) => elements.filter((element) => element.name === name) };
}

module.exports = { parseXml };
