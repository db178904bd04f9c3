const { dirname } = require('node:path');
const { resolveSettings } = require('../../build/settings/resolve');
const { SAVED_AS, scratchFiles } = require('../helpers/files');

const write = scratchFiles();

const propertiesOf = (text) =>
  Object.fromEntries(resolveSettings({ rootDir: dirname(write('jupiter.properties', text)) }, {}).properties);

test.each(Object.entries(SAVED_AS))('a properties file that is saved with %s reads the same', (_, save) => {
  const properties = propertiesOf(save('# note\ncity = Köln €  \nport:5432\nnative.image=Yes\n'));
  expect(properties).toMatchObject({ city: 'Köln €', port: '5432', 'native.image': 'true' });
});

test('a properties file keeps the white space that is escaped, and no other', () => {
  const lines = [
    'space=a\\ ',
    'more=a\\   ',
    'tab=\\t',
    'code=a\\u0020 ',
    'break=a\\n',
    'lead=\\ a',
    'folder=C:\\\\  ',
    'bare=a \t',
  ];
  expect(propertiesOf(lines.join('\r\n'))).toMatchObject({
    space: 'a ',
    more: 'a ',
    tab: '\t',
    code: 'a ',
    break: 'a\n',
    lead: ' a',
    folder: 'C:\\',
    bare: 'a',
  });
});

test('a properties file is refused for a broken \\u, as in Java', () => {
  expect(() => propertiesOf('# C:\\users\nhome=C:\\users')).toThrow(/jupiter.properties:2: .* each backslash twice/);
});
