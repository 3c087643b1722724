import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/storage/support/subjects.ts';

function run(flags, ...job) {
  const script = join(import.meta.dirname, 'support/constrained.js');
  const args = [...flags, '--import', 'tsx', script, ...job];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

test('the answers are the same where WebAssembly is forbidden', () => {
  // The loader needs WebAssembly itself, so it goes only once that has started.
  const forbid = 'data:text/javascript,WebAssembly.Module=function(){throw new Error("forbidden")}';
  expect(run(['--import', forbid], 'answers')).toEqual(run([], 'answers'));
});

test('thousands of trees with codes work side by side, and give their memory back', () => {
  const { found, held, left } = run(['--expose-gc'], 'manyTrees');
  expect(found).toBe(2000);
  expect(held / 2000).toBeLessThan(100_000);
  expect(left).toBeLessThan(held / 10);
});

test('a tree in memory holds its codes and vectors once, after a commit too', () => {
  const { loaded, committed, faults } = run(['--expose-gc'], 'committedInMemory');
  expect(faults).toEqual([]);
  expect(committed).toBeLessThan(1.25 * loaded);
});

test('a reverse query over 3 MB of codes and 12 MB of vectors holds little beyond its cache', () => {
  const { asked, growth } = run(['--expose-gc'], 'reverseOnFile', join(scratchFolder(), 'a.hl'));
  expect(asked).toBeGreaterThan(40);
  expect(growth).toBeLessThan(1.5 * 2 ** 20);
});
