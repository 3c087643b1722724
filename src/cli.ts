#!/usr/bin/env node
/** The `hinterland` executable. */
import { run } from '@hinterland/cli';

process.exitCode = await run(process.argv.slice(2), process);
