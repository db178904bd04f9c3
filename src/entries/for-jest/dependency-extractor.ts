import { extractorOn } from '../../jest/config/dependency-extractor';

export = extractorOn();
