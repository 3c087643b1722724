/**
 * A category's value as one number, so that a million different values need no large dictionary. This is a stored format.
 *
 * Equal values have equal codes. Below `HASHED`, equal codes also mean equal values:
 *
 *     0, 1, 2          null, false, true
 *     3                whatever equals no operand, such as NaN or an array
 *     4 + n            the n-th string that the field has listed in the catalog
 *     2^33 + n         the 32-bit integer n
 *     2^49 + digits    a string of up to six code units from 1 to 255, as six digits to the base 256
 *     2^52 + hash      any other string or number
 */
const UNEQUAL = 3;
const LISTED = 4;
const INTEGERS = 2 ** 33;
const SHORT_STRINGS = 2 ** 49;
const SHORT_LENGTH = 6;
export const HASHED = 2 ** 52;

export interface CategoryState {
  /**
   * For each field, the first longer strings that it was given. A hash has to be confirmed from the payload, and their
   * codes do not. Replaced, never changed, so that copying the state is enough to undo an addition.
   */
  categories: readonly (readonly string[])[];
}

const LONGEST_LISTED = 64;

/** The codes of one field. Invariant: no row has the hash of a string that is listed, since a full list stays full. */
export class Category {
  readonly #state: CategoryState;
  readonly #field: number;
  readonly #mostCharacters: number;
  /** The list that `#codes` and `#characters` describe. */
  #indexed: readonly string[] | undefined;
  readonly #codes = new Map<string, number>();
  #characters = 0;

  constructor(state: CategoryState, field: number, mostCharacters: number) {
    this.#state = state;
    this.#field = field;
    this.#mostCharacters = mostCharacters;
  }

  /** `isStored` says that a row is going to hold it. */
  codeOf(value: unknown, isStored: boolean): number {
    if (typeof value !== 'string') return otherCode(value);
    return shortCode(value) ?? this.#listedCode(value, isStored) ?? HASHED + hashOf(value, 0);
  }

  #listedCode(text: string, isStored: boolean): number | undefined {
    const state = this.#state;
    const list = state.categories.at(this.#field);
    if (list === undefined || text.length > LONGEST_LISTED) return undefined;
    if (list !== this.#indexed) {
      this.#codes.clear();
      this.#characters = 0;
      for (const listed of (this.#indexed = list)) this.#index(listed);
    }
    const code = this.#codes.get(text);
    if (code !== undefined || !isStored || this.#characters >= this.#mostCharacters) return code;
    state.categories = state.categories.with(this.#field, (this.#indexed = [...list, text]));
    return this.#index(text);
  }

  #index(text: string): number {
    const code = LISTED + this.#codes.size;
    this.#codes.set(text, code);
    this.#characters += text.length;
    return code;
  }
}

function otherCode(value: unknown): number {
  if (typeof value === 'boolean') return value ? 2 : 1;
  if (typeof value !== 'number' || Number.isNaN(value)) return value === null ? 0 : UNEQUAL;
  return (value | 0) === value ? INTEGERS + value : HASHED + hashOf(String(value), 1);
}

function shortCode(text: string): number | undefined {
  if (text.length > SHORT_LENGTH) return undefined;
  let digits = 0;
  for (let at = 0; at < SHORT_LENGTH; at++) {
    const unit = at < text.length ? text.charCodeAt(at) : 0;
    if (unit > 0xff || (unit === 0 && at < text.length)) return undefined;
    digits = 256 * digits + unit;
  }
  return SHORT_STRINGS + digits;
}

/** 52 bits, from two runs of FNV-1a with different primes. */
function hashOf(text: string, seed: number): number {
  let low = 0x811c9dc5 ^ seed;
  let high = low;
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(at), 0x5bd1e995);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** A subtree's codes set one bit in each of so many 32-bit words: a Bloom filter. */
export const BLOOM_WORDS = 3;

/** Five bits for each word, which say where the code's bit lies in it. */
export function bloomPlaces(code: number): number {
  let hash = Math.imul(code | 0, 0x9e3779b1) ^ Math.imul((code / 2 ** 32) | 0, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 16), 0xc2b2ae35);
  return Math.imul(hash ^ (hash >>> 15), 0x27d4eb2f) >>> 17;
}

export function bloomBit(places: number, word: number): number {
  return 1 << ((places >> (5 * word)) & 31);
}
