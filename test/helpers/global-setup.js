const { install, pack } = require('./install');

module.exports = () => {
  pack();
  install('29', { jest: '29.7', 'jest-environment-jsdom': '29.7', 'ts-jest': '29', typescript: '5' });
  install('30', { jest: '30', 'jest-environment-jsdom': '30', 'ts-jest': '29', typescript: '6' });
};
