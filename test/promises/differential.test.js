const { compareWithPlainJest } = require('./differential');

compareWithPlainJest([['with no flags', []]]);
