import { deepStrictEqual } from 'node:assert';
import { expect, test } from 'vitest';
import { below, pick, randomFor, runs } from '../../../test/support/random.ts';
import { machineWith } from '../src/index.ts';
import { DIFFERENCE, EDITS, OVERLAP, SURVIVOR_BYTES, TILE, VECTOR_HEADER } from '../src/kernels.ts';
import { compiledMachine } from '../src/machine.ts';
import { plainMachine } from '../src/plain.ts';

const [CUTOFFS, SOURCES, ROWS, LIMITS, OUT, END] = [2048, 4096, 8192, 32_768, 36_864, 65_536];
const machines = [compiledMachine(END), plainMachine(END)];

/** Runs one call on both machines, over the same memory, and gives the number of survivors. */
function compare(memory, call, bytes = SURVIVOR_BYTES) {
  const [compiled, plain] = machines.map(({ kernels, buffer }) => {
    new Uint8Array(buffer).set(new Uint8Array(memory, CUTOFFS), CUTOFFS);
    return new Uint8Array(buffer, OUT, call(kernels) * bytes);
  });
  deepStrictEqual(compiled, plain);
  return plain.length / bytes;
}

/** What lies past the last row must be ignored, so all memory starts as noise. */
function noise(random) {
  return Int32Array.from({ length: END / 4 }, () => below(2 ** 32, random)).buffer;
}

function writeVector(memory, at, Steps, length, greatest, random) {
  const steps = new Steps(memory, at + VECTOR_HEADER, length);
  for (let axis = 0; axis < length; axis++) steps[axis] = below(2 * greatest + 1, random) - greatest;
  const step = Math.fround(pick([1, 1, 1, 0, 1e-12, 1e12], random) / greatest);
  const square = steps.reduce((sum, count) => sum + (count * step) ** 2, 0);
  new Float32Array(memory, at, 3).set([step, pick([0, 0.01, 0.01, Infinity], random), square]);
}

test('both machines leave the same vectors, with the same bounds to the bit', () => {
  const random = randomFor('vector twins');
  let [pairs, survivors] = [0, 0];
  for (let run = 0; run < runs(150); run++) {
    const memory = noise(random);
    const length = 8 * (1 + below(12, random));
    const [stride, sourceStride] = [VECTOR_HEADER + length, 256];
    const [count, lanes] = [below(23, random), 1 + below(TILE, random)];
    const drawLimit = () => pick([0, Infinity, 1, 1, 1], random) * Math.sqrt(length) * (0.5 + random() / 2);
    for (let row = 0; row < count; row++) {
      writeVector(memory, ROWS + row * stride, Int8Array, length, 127, random);
      new Float32Array(memory, LIMITS)[row] = drawLimit();
    }
    const cutoffs = new Float32Array(memory, CUTOFFS, TILE);
    for (let lane = 0; lane < lanes; lane++) {
      writeVector(memory, SOURCES + lane * sourceStride, Int16Array, length, 32_767, random);
      cutoffs[lane] = drawLimit();
    }
    const limits = pick([0, LIMITS], random);
    pairs += count * (2 + lanes);
    survivors += compare(memory, (on) =>
      on.boundGaps(SOURCES, cutoffs[0] * Math.sqrt(length), ROWS, count, stride, limits, OUT),
    );
    survivors += compare(memory, (on) =>
      on.boundVectors(SOURCES, cutoffs[0], ROWS, count, stride, limits, OUT),
    );
    survivors += compare(memory, (on) =>
      on.boundVectorTile(SOURCES, lanes, sourceStride, CUTOFFS, ROWS, count, stride, limits, OUT),
    );
  }
  expect(survivors / pairs).toBeGreaterThan(0.2);
  expect(survivors / pairs).toBeLessThan(0.9);
});

test('both machines leave the same prefixes, and give the same products', () => {
  const random = randomFor('prefix twins');
  let [rows, survivors] = [0, 0];
  for (let run = 0; run < runs(100); run++) {
    const memory = noise(random);
    const floats = new Float32Array(memory);
    const [count, firstAxes] = [below(50, random), pick([32, 64], random)];
    const axes = firstAxes + 32 * below(4, random);
    const later = ROWS + 8192;
    const drawLimit = () => pick([0, Infinity, 1, 1, 1, 1], random) * random();
    floats.set([2e-6, 0.01, 1, 0.9, 0.8, 0.7, 0.6], SOURCES / 4);
    for (let row = 0; row < count; row++) {
      const header = (ROWS + (row >> 4) * (256 + 16 * firstAxes)) / 4 + (row % 16);
      const fields = [pick([0, 2e-2, 2e-2], random), pick([0, 0.01, 0.01, 0.01, Infinity], random), 1, 0.9];
      fields.forEach((field, at) => (floats[header + 16 * at] = field));
      floats[LIMITS / 4 + row] = drawLimit();
    }
    for (let row = 0; row < 3 * 64; row++) floats[later / 4 + 9 * row + 8] = 0.5 + random();
    const [cutoff, limits] = [drawLimit(), pick([0, LIMITS], random)];
    rows += count;
    survivors += compare(
      memory,
      (on) => on.filterPrefixes(SOURCES, cutoff, ROWS, later, count, firstAxes, axes, limits, OUT),
      4,
    );
    compare(memory, (on) => on.multiply(SOURCES, ROWS, 8, 2 * axes + 16, OUT) ?? 8, 4);
  }
  expect(survivors / rows).toBeGreaterThan(0.2);
  expect(survivors / rows).toBeLessThan(0.9);
});

test('both machines bound the pairs of a leaf alike, and pick the same k-th', () => {
  const random = randomFor('pair twins');
  for (let run = 0; run < runs(100); run++) {
    const memory = noise(random);
    const length = 8 * (1 + below(12, random));
    const [stride, count] = [VECTOR_HEADER + length, 4 * (1 + below(8, random))];
    for (let row = 0; row < count; row++)
      writeVector(memory, ROWS + row * stride, Int8Array, length, 127, random);
    compare(memory, (on) => on.boundPairs(ROWS, count, stride, ROWS + 4096, OUT) ?? count * count, 4);

    const floats = Float32Array.from({ length: count }, () =>
      pick([random(), random(), random(), 0, 1, Infinity, NaN, -1], random),
    );
    const groups = 4 * (1 + below(count / 4, random));
    const k = 1 + below(groups, random);
    const minima = Float32Array.from({ length: groups }, (_, group) =>
      Math.min(...floats.filter((float, at) => at % groups === group && float >= 0)),
    );
    for (const { kernels, buffer } of machines) {
      new Float32Array(buffer, OUT).set(floats);
      expect(kernels.kthLeastOfGroups(OUT, count, groups, k)).toBe(minima.sort()[k - 1]);
    }
  }
});

test('a machine keeps its memory when it grows', () => {
  for (const machine of [compiledMachine(END), plainMachine(END)]) {
    new Uint8Array(machine.buffer)[END - 1] = 7;
    expect([...new Uint8Array(machine.grown(3 * END).buffer, END - 1, 2 * END).subarray(0, 2)]).toEqual([
      7, 0,
    ]);
  }
});

test.each([DIFFERENCE, EDITS, OVERLAP])('both machines leave the same bit strings under rule %d', (rule) => {
  const random = randomFor(`bit twins ${rule}`);
  let [pairs, survivors] = [0, 0];
  for (let run = 0; run < runs(100); run++) {
    const memory = noise(random);
    const stride = pick([8, 8, 16, 16, 24, 32, 64], random);
    const count = below(40, random);
    new Int32Array(memory, SOURCES + stride, 1)[0] = 4 * stride;
    const typical = { [DIFFERENCE]: 4 * stride, [EDITS]: 2.2 * stride, [OVERLAP]: 0.66 }[rule];
    const drawLimit = () => pick([-1, Infinity, typical, typical, typical * 0.95, typical + 0.5], random);
    for (let row = 0; row < count; row++) new Float32Array(memory, LIMITS)[row] = drawLimit();
    const [cutoff, limits] = [drawLimit(), pick([0, LIMITS], random)];
    pairs += count;
    survivors += compare(memory, (on) =>
      on.boundBits(rule, SOURCES, cutoff, ROWS, count, stride, limits, OUT),
    );
  }
  expect(survivors / pairs).toBeGreaterThan(0.2);
  expect(survivors / pairs).toBeLessThan(0.9);
});

test('machineWith keeps its memory as it grows, and has the kernels under their first names', () => {
  new Uint8Array(machineWith(END).buffer)[OUT] = 7;
  const { kernels, buffer } = machineWith(2 * END);
  expect([buffer.byteLength >= 2 * END, new Uint8Array(buffer)[OUT]]).toEqual([true, 7]);
  expect(kernels.siftVectors(SOURCES, 1, ROWS, 0, 32, 0, OUT)).toBe(0);
});
