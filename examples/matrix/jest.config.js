module.exports = { preset: 'jest-jupiter', transform: {} };
