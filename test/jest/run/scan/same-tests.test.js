require('../../../helpers/random-selections').compareSelections(13, 1);
