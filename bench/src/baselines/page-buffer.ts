/** Page accounting for the baselines that keep their own data, on the same terms as the trees. */
import { LRUMap } from 'mnemonist';

export const PAGE_SIZE = 4096;
export const BUFFER_PAGES = 100;

/** A header and column offsets, as a page of the trees carries. */
const PAGE_OVERHEAD = 96;

/** How many entries of so many bytes fit a page. */
export function pageCapacity(entryBytes: number, pageSize = PAGE_SIZE): number {
  return Math.floor((pageSize - PAGE_OVERHEAD) / entryBytes);
}

/** Tells which page reads an LRU buffer would pass on to the disk. */
export class PageBuffer {
  readonly #held: LRUMap<number, true>;

  constructor(pages = BUFFER_PAGES) {
    this.#held = new LRUMap(pages);
  }

  /** Touches a page, and says whether it had to be fetched. */
  misses(page: number): boolean {
    if (this.#held.get(page)) return false;
    this.#held.set(page, true);
    return true;
  }
}
