/** The options of the multi-step searches, and their checks, which run at the call and not at the first step. */
import { HinterlandError, QueryStats } from '@hinterland/core';
import { show } from '@hinterland/core/internal';

const STRATEGIES = ['optimal', 'lower-bound', 'range', 'immediate'] as const;

/** How a search chooses what to refine. All give the same answer; only `'optimal'` uses upper bounds. */
export type MultiStepStrategy = (typeof STRATEGIES)[number];

export interface MultiStepOptions {
  /** A positive integer, or Infinity. */
  k: number;
  /** `'optimal'` by default. */
  strategy?: MultiStepStrategy | undefined;
  stats?: QueryStats | undefined;
}

export interface MultiStepAsyncOptions {
  /** A positive integer, or Infinity. */
  k: number;
  /** The most distances under way at once: a positive integer, or Infinity. 1 by default. */
  concurrency?: number | undefined;
  /** An abort ends the search at once, with the signal's reason. */
  signal?: AbortSignal | undefined;
  stats?: QueryStats | undefined;
}

export interface MultiStepRankingOptions {
  /** Inclusive. */
  maxDistance?: number | undefined;
  stats?: QueryStats | undefined;
}

export function invalidOption(name: string, expected: string, value: unknown): HinterlandError {
  return new HinterlandError('INVALID_OPTION', `${name} must be ${expected}, got ${show(value)}`);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidOption(name, 'a function', value);
}

export function checkObject(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) throw invalidOption(name, 'an object', value);
}

export function checkIterable(name: string, value: unknown): void {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) {
    throw invalidOption(name, 'an array or another synchronous iterable', value);
  }
}

export function checkCount(name: string, value: unknown): void {
  if (value !== Infinity && !(Number.isInteger(value) && (value as number) > 0)) {
    throw invalidOption(name, 'a positive integer or Infinity', value);
  }
}

function checkStats(stats: unknown): void {
  if (stats !== undefined && !(stats instanceof QueryStats))
    throw invalidOption('stats', 'a QueryStats', stats);
}

export function checkNearestOptions(options: MultiStepOptions): void {
  checkObject('the options', options);
  checkCount('k', options.k);
  checkStats(options.stats);
  if (options.strategy !== undefined && !STRATEGIES.includes(options.strategy)) {
    throw invalidOption('strategy', `one of ${STRATEGIES.map(show).join(', ')}`, options.strategy);
  }
}

export function checkAsyncOptions(options: MultiStepAsyncOptions): void {
  checkObject('the options', options);
  checkCount('k', options.k);
  checkStats(options.stats);
  if (options.concurrency !== undefined) checkCount('concurrency', options.concurrency);
  const signal = options.signal as Partial<AbortSignal> | null | undefined;
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw invalidOption('signal', 'an AbortSignal', signal);
  }
}

export function checkRankingOptions(options: MultiStepRankingOptions): void {
  checkObject('the options', options);
  checkStats(options.stats);
  const maxDistance: unknown = options.maxDistance;
  if (maxDistance !== undefined && !(typeof maxDistance === 'number' && maxDistance >= 0)) {
    throw invalidOption('maxDistance', 'a number of at least 0', maxDistance);
  }
}
