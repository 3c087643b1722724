import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ARTree, euclidean, MTree, nearest } from 'hinterland';
import { fileStore } from 'hinterland/node';
import { describe, expect, test } from 'vitest';
import { Disk } from './support/disk.ts';
import { contentsOf, scratchFolder, seededRandom } from './support/subjects.ts';

const KINDS = [
  { kind: 'ARTree', open: (options) => new ARTree({ dimensions: 2, ...options }) },
  { kind: 'MTree', open: (options) => new MTree({ metric: euclidean, ...options }) },
];

function* points(count, seed, extra = () => ({})) {
  const random = seededRandom(seed);
  for (let id = 0; id < count; id++) yield { id, value: [random(), random()], ...extra(id) };
}

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function liveBytes() {
  // The second run waits for the first one's buffers to be released.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

describe.each(KINDS)('$kind', ({ open }) => {
  /** The mean reads of the store that each operation needs on a cold cache. */
  function coldReads(count) {
    const disk = new Disk();
    const tree = open({ store: disk, pageSize: 1024 });
    tree.load(points(count, 6));
    tree.close();

    const random = seededRandom(7);
    const anyId = () => Math.floor(random() * count);
    const operations = {
      open: () => undefined,
      get: (cold) => expect(cold.get(anyId())).toBeDefined(),
      delete: (cold) => {
        expect(cold.delete(anyId())).toBe(true);
        cold.rollback();
      },
      nearest: (cold) => nearest(cold, [random(), random()], { k: 1 }),
    };
    const trials = 10;
    const means = Object.entries(operations).map(([name, operation]) => {
      disk.reads = 0;
      for (let trial = 0; trial < trials; trial++) operation(open({ store: disk }));
      return [name, disk.reads / trials];
    });
    return Object.fromEntries(means);
  }

  test('32 times the items cost only a few more reads to open, get, delete and query', () => {
    const small = coldReads(1000);
    const large = coldReads(32_000);
    expect(large.open).toBeLessThan(10);
    for (const name of Object.keys(small)) expect(large[name], name).toBeLessThanOrEqual(small[name] + 12);
  });

  test('a streaming load and a full read keep far less in memory than the data', () => {
    const count = 4000;
    const payloadBytes = 7000;
    const path = join(scratchFolder(), 'a.hl');
    const tree = open({ store: fileStore(path), cacheBytes: 1 << 20 });
    const baseline = liveBytes();
    let peak = 0;
    const measure = () => (peak = Math.max(peak, liveBytes() - baseline));

    const payload = (id) => {
      if (id === count - 1) measure();
      return { data: new Uint8Array(payloadBytes).fill(id) };
    };
    tree.load(points(count, 8, payload));
    measure();
    tree.commit();
    let intact = 0;
    for (const { id, data } of tree) if (data[payloadBytes - 1] === id % 256) intact++;
    measure();
    tree.close();

    expect(intact).toBe(count);
    expect(statSync(path).size).toBeGreaterThan(count * payloadBytes);
    expect(peak).toBeLessThan((count * payloadBytes) / 5);
  });

  test('replacing every item ten times over reuses pages, and compact packs them again', () => {
    const count = 500;
    const disk = new Disk();
    const tree = open({ store: disk, pageSize: 1024 });
    tree.load(points(count, 0));
    tree.commit();
    const packed = disk.size();

    for (let pass = 1; pass <= 10; pass++) {
      for (const item of points(count, pass)) {
        tree.upsert(item);
        if (item.id % 20 === 19) tree.commit();
      }
    }
    expect(disk.size()).toBeLessThanOrEqual(3 * packed);
    expect(tree.check()).toEqual([]);

    tree.compact();
    expect(disk.size()).toBeLessThanOrEqual(1.15 * packed);
    const reopened = open({ store: new Disk(disk.bytes()) });
    expect(reopened.check()).toEqual([]);
    expect(contentsOf(reopened)).toBe(contentsOf(points(count, 10)));
  });

  test('a commit without changes writes nothing', () => {
    const disk = new Disk();
    const tree = open({ store: disk });
    tree.load(points(100, 9));
    tree.commit();
    disk.log.length = 0;
    tree.commit();
    tree.close();
    open({ store: disk }).close();
    expect(disk.log.filter(({ kind }) => kind !== 'sync')).toEqual([]);
  });
});
