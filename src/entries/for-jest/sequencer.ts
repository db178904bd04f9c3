import { CheckingSequencer } from '../../jest/run/sequencer';

export = CheckingSequencer;
