import { CheckingSequencer } from '../reports/sequencer';

export = CheckingSequencer;
