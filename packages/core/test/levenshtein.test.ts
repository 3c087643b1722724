import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levenshtein } from '../src/metrics/levenshtein.ts';
import { traitsOf } from '../src/metrics/traits.ts';

function byMatrix(a, b) {
  const text = [...b];
  let above = Array.from({ length: text.length + 1 }, (_, column) => column);
  for (const letter of a) {
    const row = [above[0] + 1];
    text.forEach((other, at) => {
      row.push(Math.min(row[at] + 1, above[at + 1] + 1, above[at] + (letter === other ? 0 : 1)));
    });
    above = row;
  }
  return above[text.length];
}

const letter = fc.constantFrom('a', 'a', 'b', 'b', 'c', 'é', '\0', '語', '😀', '😁', '\ud83d', '\ude00');
const word = fc
  .oneof(fc.nat(12), fc.constantFrom(31, 32, 33, 63, 64, 65), fc.nat(150))
  .chain((length) => fc.string({ unit: letter, minLength: length, maxLength: length }));
const edits = fc.array(fc.tuple(fc.nat(150), fc.nat(3), fc.string({ unit: letter, maxLength: 3 })));
const edited = (text, changes) =>
  changes.reduce((now, [at, cut, added]) => now.slice(0, at) + added + now.slice(at + cut), text);

test.each([
  ['kitten', 'sitting', 3],
  ['', '', 0],
  ['', '😀😀', 2],
  ['😀', '😁', 1],
  ['😀', '\ud83d', 1],
  ['a'.repeat(1000), 'b'.repeat(700), 1000],
])('counts the edits by code point (%#)', (a, b, distance) => {
  expect([levenshtein.distance(a, b), levenshtein.distance(b, a)]).toEqual([distance, distance]);
});

test('agrees with the edit matrix at every cutoff, as the first string stays or changes', () => {
  const { distanceWithin } = traitsOf(levenshtein);
  fc.assert(
    fc.property(word, word, edits, (a, unrelated, changes) => {
      for (const b of [unrelated, edited(a, changes), edited(a, changes.slice(0, 1))]) {
        const exact = byMatrix(a, b);
        expect(levenshtein.distance(b, a)).toBe(exact);
        expect(levenshtein.distance(a, b)).toBe(exact);
        for (const cutoff of [0, 1, exact / 2, exact - 1, exact - 0.5, exact, exact + 0.5, exact + 40]) {
          const found = distanceWithin(a, b, cutoff);
          expect(exact <= cutoff ? found === exact : found > cutoff && found <= exact).toBe(true);
        }
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('follows a path along the very edge of the band', () => {
  const body = Array.from({ length: 200 }, (_, at) => String.fromCodePoint(0x100 + at)).join('');
  for (const shift of [1, 31, 32, 33, 70]) {
    const padded = '-'.repeat(shift) + body;
    expect(traitsOf(levenshtein).distanceWithin(padded, body, shift)).toBe(shift);
    expect(traitsOf(levenshtein).distanceWithin(body, padded, shift)).toBe(shift);
  }
});
