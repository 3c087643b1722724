#!/usr/bin/env node
/** The executable of `@hinterland/cli`. */
import { run } from './program.ts';

process.exitCode = await run(process.argv.slice(2), process);
