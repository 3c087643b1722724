/** Rows of flat arrays, and orders of them. */

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** A plain array, because short typed ones are slow to make. */
export function numbersAt(source: ArrayLike<number>, at: number, length: number): number[] {
  if (length === 2) return [source[at], source[at + 1]];
  const numbers = new Array<number>(length);
  for (let i = 0; i < length; i++) numbers[i] = source[at + i];
  return numbers;
}

/** The row numbers 0, 1, 2 and so on. */
export function allRows(length: number): Uint32Array {
  const order = new Uint32Array(length);
  for (let row = 0; row < length; row++) order[row] = row;
  return order;
}

/** A stable radix sort of `order` by `words[row]`, which skips the digits that all words share. */
export function sortByWords(words: Uint32Array, unsorted: Uint32Array): Uint32Array {
  let varying = 0;
  for (let row = 0; row < words.length; row++) varying |= words[row] ^ words[0];
  let order = unsorted;
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((varying >>> shift) & DIGIT_MASK) !== 0) order = sortByDigit(words, order, shift);
  }
  return order;
}

function sortByDigit(words: Uint32Array, order: Uint32Array, shift: number): Uint32Array {
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (let row = 0; row < words.length; row++) starts[((words[row] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 1; digit <= DIGIT_MASK; digit++) starts[digit] += starts[digit - 1];
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++)
    sorted[starts[(words[order[i]] >>> shift) & DIGIT_MASK]++] = order[i];
  return sorted;
}
