import { PlanReporter } from '../../jest/run/plan-reporter';

export = PlanReporter;
