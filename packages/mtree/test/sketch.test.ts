import fc from 'fast-check';
import { angular, euclidean, nearest, within } from '@hinterland/core';
import { describe, expect, it, vi } from 'vitest';
import { assemble } from '../kernel/build.mjs';
import { DOT_MODULE } from '../src/generated/dot-module.ts';
import { MTree } from '../src/index.ts';
import { compileByteDot, LONGEST_DOT } from '../src/sketch/byte-dot.ts';
import { Sketches } from '../src/sketch/sketches.ts';

const dot = compileByteDot();

/** Clustered vectors, so that many distances are close to each other, at some scale and offset. */
function vectors(seed, count, length, scale = 1, offset = 0) {
  let state = seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const centers = Array.from({ length: 4 }, () => Array.from({ length }, random));
  return Array.from({ length: count }, (_, i) => {
    const noise = [0, 1e-9, 0.01, 0.5][Math.floor(random() * 4)];
    return centers[i % 4].map((x) => (x + noise * random() + offset) * scale);
  });
}

function sketchOf(vector) {
  const sketches = new Sketches(1, vector.length);
  sketches.set(0, vector);
  return sketches;
}

describe('the byte dot product', () => {
  it('is built from the source in the repository', async () => {
    expect(DOT_MODULE).toEqual(await assemble());
  });

  it('is exact at the greatest length and the greatest bytes', () => {
    const full = new Uint8Array(LONGEST_DOT).fill(255);
    expect(dot(full, full)).toBe(255 * 255 * LONGEST_DOT);
    const counting = Uint8Array.from({ length: 32 }, (_, i) => i);
    expect(dot(counting, counting.toReversed())).toBe(4960);
  });
});

describe('sketches', () => {
  const scales = fc.constantFrom(1e-300, 1e-160, 1e-140, 1e-6, 1, -1, 1e140);

  it('never bound a distance from above', () => {
    const shapes = [fc.nat(), fc.integer({ min: 1, max: 300 }), scales, fc.constantFrom(0, -0.5, 1e9)];
    fc.assert(
      fc.property(...shapes, (seed, length, scale, offset) => {
        const all = vectors(seed, 8, length, scale, offset).map((vector) => Float64Array.from(vector));
        const sketches = all.map((vector) => sketchOf(vector));
        return all.every((a, i) =>
          all.every((b, j) => sketches[i].leastDistance(sketches[j], 0, dot) <= euclidean.distance(a, b)),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('come within two per cent of the distance between unrelated vectors', () => {
    const [a, b] = vectors(3, 2, 500).map((vector) => Float64Array.from(vector));
    expect(sketchOf(a).leastDistance(sketchOf(b), 0, dot)).toBeGreaterThan(0.98 * euclidean.distance(a, b));
  });

  it.each([euclidean, angular])('leave the answers under $name as a scan has them', (metric) => {
    fc.assert(
      fc.property(fc.nat(), scales, (seed, scale) => {
        const [query, ...values] = vectors(seed, 120, 131, scale);
        const tree = new MTree({ metric });
        tree.load(values.map((value, id) => ({ id, value })));
        const scan = values
          .map((value, id) => ({ id, distance: metric.distance(query, value) }))
          .sort((a, b) => a.distance - b.distance || a.id - b.id);
        expect(nearest(tree, query, { k: 10 })).toEqual(scan.slice(0, 10));
        const radius = scan[40].distance;
        expect(within(tree, query, { radius })).toEqual(scan.filter(({ distance }) => distance <= radius));
      }),
      { seed: 2, numRuns: 15 },
    );
  });

  it('are done without where WebAssembly is missing', async () => {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', undefined);
    try {
      const fresh = await import('hinterland');
      const tree = new fresh.MTree({ metric: fresh.euclidean });
      const values = vectors(4, 100, 200);
      tree.load(values.map((value, id) => ({ id, value })));
      const least = Math.min(...values.slice(1).map((value) => euclidean.distance(values[0], value)));
      expect(fresh.nearest(tree, values[0], { k: 2 })[1].distance).toBe(least);
    } finally {
      vi.unstubAllGlobals();
    }
  });
});
