import { checkConformance as checkWithoutReverse } from '@hinterland/core/testing';
import { ARTree, euclidean, reverseCounts, reverseNearest } from 'hinterland';
import { checkConformance } from 'hinterland/testing';
import { describe, expect, test } from 'vitest';
import { Quadtree } from '../../../examples/quadtree.ts';
import { failure } from '../../../test/support/compare.ts';
import { filledTree, PLANE } from '../../../test/support/spaces.ts';

/** `target` with some members replaced. */
const altered = (target, changes) =>
  new Proxy(target, {
    get(_, key) {
      const member = key in changes ? changes[key] : target[key];
      return typeof member === 'function' && !(key in changes) ? member.bind(target) : member;
    },
  });

/** The options for a quadtree with the members that `change` returns. */
const optionsFor = (change) => ({
  build(items) {
    const tree = new Quadtree(items, 4);
    return altered(tree, change(tree, items));
  },
  randomValue: PLANE.draw,
  sizes: [30],
});

const subjectsOf = (faults) => faults.map((fault) => fault.slice(0, fault.indexOf(':')));

const probes = (maker, change) => (tree) => ({
  [maker](...source) {
    const probe = tree[maker](...source);
    return { ...probe, ...change(probe, tree, source) };
  },
});

const scaled = (member, factor) => (probe) => ({
  [member](node, out, cutoff) {
    probe[member](node, out, cutoff);
    for (let entry = 0; entry < node.length; entry++) out[entry] *= factor;
  },
});

const listing =
  (member, keeps, upperFactor = 1) =>
  (probe) => ({
    [member](leaf, cutoff, list) {
      for (let entry = 0; entry < leaf.length; entry++) {
        const distance = probe.distance(leaf, entry, Infinity);
        if (keeps(distance, cutoff)) list.add(entry, 0, distance * upperFactor);
      }
    },
  });

const rootWith = (change) => (tree) => ({
  root: (meter) => altered(tree.root(meter), change(tree.root(meter))),
});
const firstPoint = (node, entry) => [node.boxes[entry].left, node.boxes[entry].bottom];
const [UP, DOWN] = [1 + Number.EPSILON, 1 - Number.EPSILON];

describe('the conformance suite', () => {
  test.each([
    ['size', (tree) => ({ size: tree.size + 1 })],
    ['revision', () => ({ revision: undefined })],
    ['count', rootWith((root) => ({ count: (entry) => root.count(entry) + 1 }))],
    ['level', rootWith(() => ({ level: -1 }))],
    ['length', rootWith(() => ({ length: 0 }))],
    ['hasBlocks', rootWith(() => ({ hasBlocks: true }))],
    ['id', rootWith((root) => ({ length: root.length - 1 }))],
    ['id', rootWith((root) => ({ child: (_, meter) => root.child(0, meter), count: () => root.count(0) }))],
    [
      'child',
      () => ({
        root: () => ({
          isLeaf: false,
          length: 1,
          level: 1,
          count: () => 1,
          child() {
            return this;
          },
        }),
      }),
    ],
    ['structure', rootWith(() => ({ child: () => JSON.parse('{') }))],
    [
      'value',
      (_, items) => ({
        root: (meter) => new Quadtree(items.map(({ id }) => ({ id, value: [0, 0] }))).root(meter),
      }),
    ],
    ['metric', () => ({ metric: { name: 'squared', distance: (a, b) => euclidean.distance(a, b) ** 2 } })],
    ['metric', () => ({ metric: { ...euclidean, integer: true } })],
    ['metric', () => ({ metric: { ...euclidean, distanceWithin: () => 0 } })],
    ...['probe', 'probeRegion'].flatMap((maker) => {
      // A point's bounds on a leaf are tight, so there one bit too much must show.
      const [up, down] = maker === 'probe' ? [UP, DOWN] : [1.5, 0.6];
      return [
        [`${maker}.minDist`, probes(maker, scaled('minDist', up))],
        [`${maker}.maxDist`, probes(maker, scaled('maxDist', down))],
        [`${maker}.minMaxDist`, probes(maker, (probe) => ({ minMaxDist: probe.minDist }))],
        [`${maker}.maxMinDist`, probes(maker, (probe) => ({ maxMinDist: probe.maxDist }))],
        [`${maker}.maxDist`, probes(maker, () => ({ maxDist() {} }))],
        [`${maker}.sharpMinDist`, probes(maker, () => ({ sharpMinDist: () => 20 }))],
      ];
    }),
    [
      'probe.distance',
      probes('probe', (probe) => ({ distance: (...at) => Math.fround(probe.distance(...at)) })),
    ],
    [
      'probe.distance',
      probes('probe', (probe) => ({
        distance: (leaf, entry, cutoff) =>
          probe.distance(leaf, entry) < cutoff ? probe.distance(leaf, entry) : Infinity,
      })),
    ],
    ['probe.isExact', probes('probe', (probe) => ({ isExact: true, ...scaled('minDist', 0.9)(probe) }))],
    [
      'probe.listCandidates',
      probes(
        'probe',
        listing('listCandidates', (d, cutoff) => d < cutoff),
      ),
    ],
    [
      'probe.listCandidates',
      probes(
        'probe',
        listing('listCandidates', () => true, DOWN),
      ),
    ],
    [
      'probe.listCandidates',
      probes(
        'probe',
        listing('listCandidates', (d, cutoff) => d <= cutoff),
      ),
    ],
    [
      'probe.scanLeaf',
      probes(
        'probe',
        listing('scanLeaf', (d, cutoff) => d < cutoff),
      ),
    ],
    ['probe.listCandidatesOfMany', probes('probe', () => ({ listCandidatesOfMany() {} }))],
    ['probe.listCandidatesAmong', probes('probe', () => ({ listCandidatesAmong() {} }))],
    ['probe.selfBounds', probes('probe', () => ({ selfBounds: (_, __, out) => void out.fill(5) }))],
    ['probe.countNearer', probes('probe', () => ({ countNearer: () => 0 }))],
    [
      'probe.relativeBoxes',
      probes('probe', () => ({ relativeBoxes: (_, out, start) => out.fill(0, start) })),
    ],
    ['probeRegion.diameter', probes('probeRegion', (probe) => ({ diameter: probe.diameter / 2 }))],
    ['probeRegion.dominators', probes('probeRegion', () => ({ dominators: (_, __, out) => out.fill(1) }))],
    [
      'probeRegion.halves',
      probes('probeRegion', (_, tree, [node, entry]) => ({
        halves: () => Array(2).fill(tree.probe(firstPoint(node, entry))),
      })),
    ],
    ['probeItem.distance', (tree) => ({ probeItem: (leaf, _, meter) => tree.probe(leaf.value(0), meter) })],
    ['ball', () => ({ ball: (node, entry) => ({ center: firstPoint(node, entry), radius: 1 }) })],
    [
      'canProbe, probeItem',
      (tree, items) => ({
        canProbe: () => true,
        probeItem: (leaf, entry, meter) =>
          tree.probe(items.find(({ value }) => value[0] === leaf.value(entry)[0]).value, meter),
      }),
    ],
  ])('names a broken %s (%#)', (subject, change) => {
    expect(subjectsOf(checkWithoutReverse(optionsFor(change)))).toContain(subject);
  });

  test('names the queries that a wrong bound spoils', () => {
    const subjects = subjectsOf(checkConformance(optionsFor(probes('probe', scaled('minDist', 50)))));
    expect(subjects).toEqual(expect.arrayContaining(['nearest', 'within', 'countWithin', 'ranking']));
  });

  test('names wrong answers to the reverse queries', () => {
    const faults = checkWithoutReverse(
      optionsFor(() => ({})),
      {
        reverseNearest: (tree, query, options) =>
          reverseNearest(tree, query, { ...options, k: options.k + 1 }),
        reverseCounts: (tree) => new Map([...reverseCounts(tree, { k: 1 })].slice(1)),
      },
    );
    expect(subjectsOf(faults).sort()).toEqual([
      'reverseCounts',
      'reverseNearest',
      'reverseNearest with competitors',
    ]);
  });

  test('names a remove that changes nothing', () => {
    const faults = checkConformance({ ...optionsFor(() => ({})), remove() {} });
    expect(subjectsOf(faults)).toEqual(['revision', 'id', 'size']);
  });

  test('names a leaf that keeps its notes through a change', () => {
    const build = (items) => {
      const queryNotes = [];
      const now = () => new Quadtree(items, 99);
      return altered(now(), {
        items,
        get size() {
          return items.length;
        },
        get revision() {
          return items.length;
        },
        root: (meter) => altered(now().root(meter), { queryNotes }),
      });
    };
    const remove = ({ items }, id) =>
      items.splice(
        items.findIndex((item) => item.id === id),
        1,
      );
    const faults = checkWithoutReverse({ build, remove, randomValue: PLANE.draw, sizes: [8] });
    expect(subjectsOf(faults)).toEqual(['queryNotes']);
  });

  test('names a listNearest that misses a neighbour', () => {
    const build = (items) => {
      const tree = filledTree('artree', PLANE, items);
      const probe = (...given) => {
        const own = tree.probe(...given);
        return altered(own, {
          listNearest: (node, k, ...rest) => own.listNearest(node, Math.max(1, k - 1), ...rest),
        });
      };
      return altered(tree, { probe });
    };
    const faults = checkWithoutReverse({ build, randomValue: PLANE.draw, sizes: [40, 41, 42] });
    expect(subjectsOf(faults)).toContain('probe.listNearest');
  });

  test('accepts bounds that are true but say nothing', () => {
    const constant = (bound) => (_, out) => out.fill(bound);
    const vague = () => ({
      minDist: constant(0),
      maxMinDist: constant(0),
      maxDist: constant(Infinity),
      minMaxDist: constant(Infinity),
      diameter: Infinity,
    });
    const options = optionsFor((tree) => ({
      ...probes('probe', vague)(tree),
      ...probes('probeRegion', vague)(tree),
    }));
    expect(checkConformance(options)).toEqual([]);
  });

  test('says where a fault lies, and repeats it from its seed and size', () => {
    const options = { ...optionsFor(probes('probe', scaled('maxDist', 0.5))), seed: 9 };
    const faults = checkWithoutReverse({ ...options, sizes: [0, 30] });
    expect(faults[0]).toMatch(
      /^probe\.maxDist: gave \S+ for root\S+, whose farthest item .* \(seed 9, size 30\)$/,
    );
    expect(checkWithoutReverse(options)).toEqual(faults);
    expect(checkWithoutReverse({ ...options, seed: 10 })[0].slice(0, 40)).not.toBe(faults[0].slice(0, 40));
  });

  test.each([
    { build: 1 },
    { randomValue: undefined },
    { remove: true },
    { sizes: [] },
    { sizes: [-1] },
    { seed: 0.5 },
  ])('refuses the option %j', (wrong) => {
    const options = { ...optionsFor(() => ({})), ...wrong };
    expect(() => checkConformance(options)).toThrow(failure('INVALID_OPTION', Object.keys(wrong)[0]));
  });
});

test('a reader of items that misjudges whole entries is found out', () => {
  const faultsWith = (change) =>
    checkWithoutReverse({
      build(items) {
        const tree = new ARTree({
          dimensions: 2,
          pageSize: 512,
          fields: { weight: 'number', group: 'category' },
        });
        tree.load(items);
        return altered(tree, { itemReader: altered(tree.itemReader, change) });
      },
      randomValue: PLANE.draw,
      sizes: [30],
    }).filter((fault) => fault.startsWith('itemReader'));
  expect(faultsWith({})).toEqual([]);
  const matcher = () => ({ match: () => 1 });
  const totaller = () => ({ add: () => true });
  expect(subjectsOf(faultsWith({ matcher, totaller }))).toEqual([
    'itemReader.matcher',
    'itemReader.totaller',
  ]);
});
