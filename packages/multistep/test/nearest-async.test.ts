import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { QueryStats } from '@hinterland/core';
import { multiStepNearest, multiStepNearestAsync } from '@hinterland/multistep';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, idsOf, lemmaSet, objectsOf, problems, scan, seeded, watch } from './problems.ts';

async function collect(search) {
  const hits = [];
  for await (const hit of search) hits.push(hit);
  return hits;
}

async function ticks(count) {
  for (let tick = 0; tick < count; tick++) await undefined;
}

/** A distance whose calls stay open until the test answers them. */
function service() {
  const calls = [];
  const distance = (id, cutoff, signal) =>
    new Promise((resolve, reject) => calls.push({ id, signal, resolve, reject }));
  return { calls, distance };
}

const overlapping = () => objectsOf(Array.from({ length: 6 }, (_, i) => [0, i + 1, 10]));

test('equals a scan and stays within Lemma 1, in whatever order the distances arrive', async () => {
  const concurrencies = fc.constantFrom(1, 2, 5, Infinity);
  const property = fc.asyncProperty(
    problems,
    concurrencies,
    fc.nat(),
    async ({ objects, k }, concurrency, seed) => {
      const random = seeded(seed);
      const { candidates, distance, log } = watch(objects);
      let [running, mostRunning] = [0, 0];
      const slowDistance = async (id, cutoff) => {
        mostRunning = Math.max(mostRunning, ++running);
        const exact = distance(id, cutoff);
        await ticks(random() * 20);
        running--;
        return exact;
      };
      const stats = new QueryStats();
      const hits = [];
      for await (const hit of multiStepNearestAsync(candidates, slowDistance, { k, concurrency, stats })) {
        hits.push(hit);
        await ticks(random() * 10);
      }
      const allowed = lemmaSet(objects, k);
      expect(idsOf(hits)).toEqual(scan(objects, k));
      expect(log.refined.filter((id) => !allowed.includes(id))).toEqual([]);
      expect([new Set(log.refined).size, stats.refinements]).toEqual([
        log.refined.length,
        log.refined.length,
      ]);
      expect(mostRunning).toBeLessThanOrEqual(concurrency);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 800 });
});

test('makes the same calls as the synchronous search by default', async () => {
  const property = fc.asyncProperty(problems, async ({ objects, k }) => {
    const [sync, async] = [watch(objects), watch(objects)];
    const hits = await collect(multiStepNearestAsync(async.candidates, async.distance, { k }));
    expect(hits).toEqual([...multiStepNearest(sync.candidates, sync.distance, { k })]);
    expect(async.log).toEqual(sync.log);
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

test('refines at once all candidates that enclose both k-th bounds, and no others', async () => {
  const objects = objectsOf([
    [0, 1, 3],
    [1, 4, 8],
    [2, 5, 9],
    [2, 6, 9],
    [2.5, 7, 20],
  ]);
  const { calls, distance } = service();
  void multiStepNearestAsync(objects, distance, { k: 3, concurrency: Infinity }).next();
  await nextTurn();
  expect(idsOf(calls)).toEqual([2, 3]);
});

test('ends once the answer is fixed, and calls off what is still under way', async () => {
  const objects = objectsOf([
    [0, 2, 5],
    [0, 7, 9],
  ]);
  const { calls, distance } = service();
  const hits = collect(multiStepNearestAsync(objects, distance, { k: 1, concurrency: 2 }));
  await nextTurn();
  calls.find((call) => call.id === 1).resolve(7);
  expect(await hits).toEqual([{ id: 0, lower: 0, upper: 5 }]);
  expect(calls.map((call) => [call.id, call.signal.aborted])).toEqual([
    [1, false],
    [0, true],
  ]);
});

test('ends with the first rejection, starts nothing more, and leaves no later one unhandled', async () => {
  const { candidates, log } = watch([...overlapping(), { id: 9, lower: 1, upper: 10 }]);
  const { calls, distance } = service();
  const hits = collect(multiStepNearestAsync(candidates, distance, { k: 2, concurrency: 3 }));
  await nextTurn();
  const outage = new Error('service is down');
  calls[1].reject(outage);
  await expect(hits).rejects.toBe(outage);
  calls[0].reject(new Error('still down'));
  calls[2].resolve(3);
  await nextTurn();
  expect(calls.map((call) => call.signal.aborted)).toEqual([true, true, true]);
  expect(log.closed).toBe(true);
});

test('passes on an error that the distance throws synchronously', async () => {
  const mistake = new Error('no such route');
  const distance = () => {
    throw mistake;
  };
  await expect(collect(multiStepNearestAsync(overlapping(), distance, { k: 1 }))).rejects.toBe(mistake);
});

test('an abort ends the search without waiting for the distance', async () => {
  const controller = new AbortController();
  const { calls, distance } = service();
  const hits = collect(multiStepNearestAsync(overlapping(), distance, { k: 1, signal: controller.signal }));
  await nextTurn();
  controller.abort('enough');
  await expect(hits).rejects.toBe('enough');
  expect(calls.map((call) => call.signal.reason)).toEqual(['enough']);
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

test('a signal that is already aborted lets nothing start', async () => {
  const { candidates, distance, log } = watch(overlapping());
  const search = multiStepNearestAsync(candidates, distance, { k: 1, signal: AbortSignal.abort('late') });
  await expect(search.next()).rejects.toBe('late');
  expect(log).toMatchObject({ fetched: 0, refined: [] });
});

test('names the candidate whose distance contradicts its bounds', async () => {
  const search = multiStepNearestAsync(overlapping(), async () => 11, { k: 1 });
  await expect(collect(search)).rejects.toEqual(failure('INVALID_BOUNDS', 'candidate 0: its distance 11'));
});

test.each([{ concurrency: 0 }, { concurrency: '2' }, { signal: {} }])('refuses %o at the call', (option) => {
  expect(() => multiStepNearestAsync([], async () => 0, { k: 1, ...option })).toThrow(
    failure('INVALID_OPTION', Object.keys(option)[0]),
  );
});
