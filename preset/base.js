module.exports = require('../build/config/presets').basePreset();
