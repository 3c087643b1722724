// A user of the `@hinterland/*` packages, who does not import the umbrella package.
import assert from 'node:assert/strict';
import { ARTree } from '@hinterland/artree';
import { levenshtein, nearest } from '@hinterland/core';
import { fileStore } from '@hinterland/core/node';
import { MTree } from '@hinterland/mtree';
import { multiStepNearest } from '@hinterland/multistep';
import { reverseNearest } from '@hinterland/rknn';

const points = new ARTree({ dimensions: 1, store: fileStore('points.hl') });
points.load([1, 10, 12, 13].map((x) => ({ id: x, value: [x] })));
assert.deepEqual(reverseNearest(points, [0], { k: 2 }), [{ id: 1, distance: 1 }]);
points.close();

const words = new MTree({ metric: levenshtein });
words.load(['land', 'hinter', 'winter'].map((word) => ({ id: word, value: word })));
assert.deepEqual(nearest(words, 'lane', { k: 1 }), [{ id: 'land', distance: 1 }]);

const candidates = [1, 2, 3].map((id) => ({ id, lower: id }));
const [winner] = multiStepNearest(candidates, (id) => (id === 2 ? 2 : 9), { k: 1 });
assert.equal(winner.id, 2);
