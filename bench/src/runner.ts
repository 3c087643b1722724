/**
 * Runs one benchmark. Each gets a new process, so that it sees no garbage from the others, and no code that
 * the compiler has shaped for them. It then measures the same alone as in a whole run.
 */
import type { Settings } from './benchmark.ts';
import { benchmarkNamed } from './catalog.ts';
import { serve } from './processes.ts';

serve(({ name, settings }: { name: string; settings: Settings }) => benchmarkNamed(name).run(settings));
