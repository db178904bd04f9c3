import { JupiterReporter } from '../jest/run/reporter';

export = JupiterReporter;
