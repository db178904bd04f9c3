#!/usr/bin/env node
import { main } from '../tools/cli/main';

main(process.argv.slice(2));
