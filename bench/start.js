// Bundles the suite and runs it. A loader such as tsx would wrap every closure to keep its name, which slows
// the engine's sources but not the peers' published code.
import { build } from 'tsdown';

await build({ cwd: import.meta.dirname, logLevel: 'warn' });
await import('./dist/main.js');
