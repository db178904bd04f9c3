module.exports = require('./build/config/presets').preset();
