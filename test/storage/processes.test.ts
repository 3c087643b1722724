import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ARTree } from 'hinterland';
import { fileStore, openIndex } from 'hinterland/node';
import { describe, expect, test } from 'vitest';
import { startChild, useBuild } from './support/processes.ts';
import { changesOf, itemsAfter, roundOf } from './support/rounds.js';
import { contentsOf, errorOf, scratchFolder, seededRandom } from './support/subjects.ts';

const built = useBuild('index', 'node');

test.each(['ARTree', 'MTree'])(
  'after kill -9, an %s opens at the last acknowledged commit or the one in flight',
  async (kind) => {
    const path = join(scratchFolder(), 'a.hl');
    const random = seededRandom(4);
    for (let kill = 0; kill < 5; kill++) {
      const writer = startChild(built, 'commitRounds', { path, kind });
      const first = await writer.next();
      await delay(random() * 80);
      await writer.kill();
      const acknowledged = (await writer.rest()).at(-1) ?? first;

      // Every other time, the next writer is the first to meet what the killed one left.
      const tree = openIndex(path, { readOnly: kill % 2 === 0 });
      expect([acknowledged, acknowledged + 1]).toContain(roundOf(tree));
      expect(contentsOf(tree)).toBe(contentsOf(itemsAfter(roundOf(tree))));
      expect(tree.check()).toEqual([]);
      tree.close();
    }
  },
);

describe('a reader beside a writer', () => {
  function commitRound(tree, round) {
    for (const item of changesOf(round)) tree.upsert(item);
    tree.commit();
  }

  test('keeps its commit, is told once that is overwritten, and gets the new one by reopening', () => {
    const path = join(scratchFolder(), 'a.hl');
    const writer = new ARTree({ dimensions: 2, pageSize: 512, store: fileStore(path) });
    for (let round = 1; round <= 5; round++) commitRound(writer, round);
    const [prompt, slow] = [1, 2].map(() => openIndex(path, { readOnly: true }));

    commitRound(writer, 6);
    expect(contentsOf(prompt)).toBe(contentsOf(itemsAfter(5)));
    for (let round = 7; round <= 10; round++) commitRound(writer, round);
    expect(errorOf(() => [...slow]).code).toBe('STALE');

    writer.insert({ id: 'uncommitted', value: [1, 1] });
    const fresh = openIndex(path, { readOnly: true });
    expect(contentsOf(fresh)).toBe(contentsOf(itemsAfter(10)));
    for (const tree of [prompt, slow, fresh, writer]) tree.close();
  });

  test('in another process sees whole commits or STALE, never a mix and never damage', async () => {
    const path = join(scratchFolder(), 'a.hl');
    const rounds = 24;
    const writer = startChild(built, 'commitRounds', { path, kind: 'ARTree', rounds });
    let latest = await writer.next();
    const deadline = Date.now() + 100_000;
    while (latest < rounds) {
      expect(Date.now(), 'the writer has stalled').toBeLessThan(deadline);
      let reader;
      try {
        reader = openIndex(path, { readOnly: true, cacheBytes: 4096 });
        const round = roundOf(reader);
        expect(round).toBeGreaterThanOrEqual(latest);
        expect(contentsOf(reader)).toBe(contentsOf(itemsAfter(round)));
        latest = round;
      } catch (error) {
        if (error.code !== 'STALE') throw error;
      } finally {
        reader?.close();
      }
      await delay(5);
    }
    expect(await writer.ended).toEqual([0, null]);
  });
});

describe.skipIf(process.platform === 'win32')('under the limits of the system', () => {
  test('a file that may not grow gives an IO error and keeps its last commit', async () => {
    const path = join(scratchFolder(), 'a.hl');
    const limited = ['sh', '-c', 'ulimit -f 301 && exec "$@"', 'sh'];
    const { committed, error } = await startChild(built, 'outgrowLimit', { path }, limited).next();
    expect(error).toMatchObject({ name: 'HinterlandError', code: 'IO' });
    expect(error.message).toContain('EFBIG');

    const tree = openIndex(path, { readOnly: true });
    expect(committed).toBeGreaterThan(0);
    expect(tree.size).toBe(committed);
    expect(tree.check()).toEqual([]);
    tree.close();
  });

  test.each([
    ['file', 0o444, 0o777],
    ['folder', 0o666, 0o555],
  ])('a read-only %s opens for reading, and no byte changes', async (what, fileMode, folderMode) => {
    const outer = scratchFolder();
    const folder = join(outer, 'shelf');
    const path = join(folder, 'a.hl');
    mkdirSync(folder);
    const tree = new ARTree({ dimensions: 2, store: fileStore(path) });
    tree.insert({ id: 1, value: [3, 4] });
    tree.close();
    const before = readFileSync(path);
    chmodSync(outer, 0o755);
    chmodSync(path, fileMode);
    chmodSync(folder, folderMode);

    const outcome = await startChild(built, 'useUnprivileged', { path }).next();
    chmodSync(folder, 0o755);
    const reading = { found: [{ id: 1, distance: 5 }], insert: 'READ_ONLY' };
    const refusal = { code: 'IO', message: expect.stringContaining('EACCES') };
    expect(outcome).toMatchObject({ openIndex: reading, fileStore: reading, insisting: refusal });
    if (what === 'folder') expect(outcome.creating).toMatchObject(refusal);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(what === 'folder' ? ['a.hl'] : ['a.hl', 'a.hl.new']);
  });
});
