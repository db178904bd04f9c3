import { runFile } from '../circus/runner';

export = runFile;
