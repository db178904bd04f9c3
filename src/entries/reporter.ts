import { JupiterReporter } from '../reports/reporter';

export = JupiterReporter;
