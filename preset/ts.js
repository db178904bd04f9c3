module.exports = require('../build/config/presets').typeScriptPreset('commonjs');
