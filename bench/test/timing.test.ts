import { expect, test } from 'vitest';
import { median, QUICK_TIMING, ratioOf, timeSideBySide, timeSideBySideAsync } from '../src/timing.ts';

test('competitors take turns, in the opposite order every other round', () => {
  const turns = [];
  const competitor = (name) => ({ name, run: () => turns.at(-1) === name || turns.push(name) });
  const timings = timeSideBySide(['a', 'b', 'c'].map(competitor), { rounds: 3, seconds: 0.002 });
  expect(turns.join('')).toBe('abcbabc');
  expect(timings.map(({ name, rounds }) => [name, rounds.length])).toEqual([
    ['a', 3],
    ['b', 3],
    ['c', 3],
  ]);
  expect(timings[0].ratio).toBe(1);
});

test("a competitor's error is thrown, not swallowed", async () => {
  const failure = new Error('broken');
  let calls = 0;
  const failsLate = () => {
    if (++calls > 1) throw failure;
  };
  expect(() => timeSideBySide([{ name: 'a', run: failsLate }], QUICK_TIMING)).toThrow(failure);
  const rejects = { name: 'a', run: () => Promise.reject(failure) };
  await expect(timeSideBySideAsync([rejects], QUICK_TIMING)).rejects.toBe(failure);
});

test('asynchronous work is awaited before the next call starts', async () => {
  let running = 0;
  let mostAtOnce = 0;
  const run = async () => {
    mostAtOnce = Math.max(mostAtOnce, ++running);
    await new Promise((resolve) => setTimeout(resolve, 1));
    running--;
  };
  const [timing] = await timeSideBySideAsync([{ name: 'a', run }], QUICK_TIMING);
  expect([mostAtOnce, running, timing.rounds.length]).toEqual([1, 0, 1]);
});

test('a ratio is the median of the ratios within each round', () => {
  expect(ratioOf({ rounds: [2, 40, 9] }, { rounds: [1, 10, 3] })).toBe(3);
  expect(median([4, 1, 2, 10])).toBe(3);
});
