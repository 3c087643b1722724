/** What sibling packages need and users do not. Nothing here is a stable API. */
export { messageOf, show } from './errors.ts';
export { compareIds, compareNeighbors, isId } from './items.ts';
export { type Abortable, ProgressCounter } from './progress.ts';
export { meterFor, UNMETERED } from './stats.ts';
export { MinHeap } from './structures/min-heap.ts';
