module.exports = require('../preset/ts');
