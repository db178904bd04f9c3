/** Titles that a shell or a regular expression would read as more than text. */
const AWKWARD_TITLES = [
  "it's $HOME `id` $(id)",
  'a|b & c ^ %PATH% !x',
  '"q" ‘curly’ \\d',
  '(.*)+ [x] {1}',
  'two\nlines',
  '😀 öß',
];

module.exports = { AWKWARD_TITLES };
