/** The `npm run bench` command. A missed target is reported; only a wrong answer or an error fails the run. */
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { messageOf } from '@hinterland/core/internal';
import { CommanderError } from 'commander';
import type { Report } from './benchmark.ts';
import { select, SUITES } from './catalog.ts';
import { parseArguments, type Invocation } from './options.ts';
import { inNewProcess } from './processes.ts';
import { ResultsFolder } from './report/results-folder.ts';
import { renderReport, renderTable } from './report/tables.ts';

async function run({ names, settings, out, profile }: Invocation): Promise<void> {
  const benchmarks = select(names, settings);
  const results = new ResultsFolder(out ?? fileURLToPath(new URL('../results', import.meta.url)), settings);
  for (const { name, about } of benchmarks) {
    console.log(`## ${name}\n\n${about}.\n`);
    const profiling = ['--cpu-prof', `--cpu-prof-dir=${results.path}`, `--cpu-prof-name=${name}.cpuprofile`];
    const start = performance.now();
    try {
      const report = await inNewProcess<Report>('runner.js', { name, settings }, [
        '--expose-gc',
        ...(profile ? profiling : []),
      ]);
      const seconds = (performance.now() - start) / 1000;
      await results.add(name, report, seconds);
      console.log(`${renderReport(report)}\n\n${name} took ${seconds.toFixed(0)} s.\n`);
    } catch (error) {
      results.addFailure(name, messageOf(error));
      console.error(`${name} failed: ${messageOf(error)}\n`);
      process.exitCode = 1;
    }
  }
  console.log(`## Summary\n\n${results.finish()}\n\nResults are in ${results.path}`);
}

function list(): void {
  const rows = [...SUITES].flatMap(([suite, benchmarks]) =>
    benchmarks.map(({ name, slow, about }) => [suite, slow ? `${name} (slow)` : name, about]),
  );
  console.log(renderTable({ title: 'Benchmarks', columns: ['Suite', 'Name', 'What it measures'], rows }));
}

// Exiting in good order ends the running benchmark and removes its files.
for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

try {
  // npm runs a script in its package's folder, and names the folder that it was called in.
  const invocation = parseArguments(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  if (invocation.list) list();
  else await run(invocation);
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(`error: ${messageOf(error)}`);
  process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
}
