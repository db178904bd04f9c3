module.exports = require('../build/jest/config/presets').preset('esm');
