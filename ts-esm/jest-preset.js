module.exports = require('../preset/ts-esm');
