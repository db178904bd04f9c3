import { PlanReporter } from '../reports/plan-reporter';

export = PlanReporter;
