import { dirname, sep } from 'node:path';

/** The folder of this package's compiled code, with a separator at its end. */
export const OWN_FOLDER: string = dirname(dirname(__dirname)) + sep;
