/** The `hinterland` command, for the executables that start it. */
export { run } from './program.ts';
