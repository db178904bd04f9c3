const { install, pack } = require('./install');

module.exports = () => {
  pack();
  install('29', { jest: '29.7', 'jest-environment-jsdom': '29.7', 'ts-jest': '29', typescript: '5' });
  const newest = process.env.NEWEST_JEST ?? '30';
  install('30', { jest: newest, 'jest-environment-jsdom': newest, 'ts-jest': '29', typescript: '6' });
};
