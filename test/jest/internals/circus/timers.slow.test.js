const { testFixtureWaits } = require('./fixture-waits');

const replacingTimers = (base) => `class extends require('${base}').TestEnvironment {
  async setup() { await super.setup(); Object.assign(this.global, { setTimeout, clearTimeout }); }
}`;

const ENVIRONMENTS = {
  'subclass.js': `module.exports = ${replacingTimers('jest-jupiter/environment')};`,
  'wrapped.js': `module.exports = require('jest-jupiter/environment').withJupiterEnvironment(${replacingTimers('jest-environment-node')});`,
};

testFixtureWaits(
  [
    ['under jsdom', { testEnvironment: 'jsdom' }],
    ['under our environment alone', { preset: undefined, testEnvironment: 'jest-jupiter/environment' }],
    ['under a subclass of ours that replaces the timers', { testEnvironment: './subclass.js' }],
    ['under such an environment, wrapped and alone', { preset: undefined, testEnvironment: './wrapped.js' }],
  ],
  ENVIRONMENTS,
);
