/**
 * An R-tree of spheres, with as many entries to a node as would fit a page.
 * Every node's box covers the spheres below it, and all leaves lie at one depth.
 */
import type { Id, Vector } from 'hinterland';
import { pageCapacity } from '../page-buffer.ts';

interface Box {
  low: number[];
  high: number[];
  center: number[];
  parent: Page | undefined;
}

export interface Sphere extends Box {
  id: Id;
  radius: number;
}

interface Page extends Box {
  page: number;
  /** 0 for a page of spheres. */
  level: number;
  entries: Box[];
}

const MINIMUM_FILL = 0.4;
const ROUNDING = 1e-12;
/** Stands for an infinite radius in boxes, whose arithmetic must stay finite. It covers every coordinate. */
const FARTHEST_REACH = 1e152;

export function makeSphere(id: Id, center: Vector, radius: number): Sphere {
  const sphere = { low: [], high: [], center: Array.from(center), parent: undefined, id, radius };
  fitSphere(sphere);
  return sphere;
}

export class SphereTree {
  readonly #leafCapacity: number;
  readonly #directoryCapacity: number;
  #root: Page;
  #nextPage = 0;

  /** Packs the spheres into full pages. */
  constructor(dimensions: number, spheres: readonly Sphere[], pageSize: number) {
    // Doubles for the geometry, and four bytes for an id or a page number.
    this.#leafCapacity = pageCapacity(8 * dimensions + 8 + 4, pageSize);
    this.#directoryCapacity = pageCapacity(16 * dimensions + 4, pageSize);
    if (this.#directoryCapacity < 2)
      throw new Error(`two ${dimensions}-D boxes do not fit ${pageSize} bytes`);
    let level = 0;
    while (this.#spheresBelow(level) < spheres.length) level++;
    this.#root = this.#pack(spheres.slice(), level);
  }

  /** Visits the spheres whose boxes contain the point. */
  stab(point: Vector, onPage: (page: number) => void, onSphere: (sphere: Sphere) => void): void {
    const visit = ({ page, level, entries }: Page): void => {
      onPage(page);
      for (const entry of entries) {
        if (!contains(entry, point)) continue;
        if (level === 0) onSphere(entry as Sphere);
        else visit(entry as Page);
      }
    };
    visit(this.#root);
  }

  insert(sphere: Sphere): void {
    let page = this.#root;
    while (page.level > 0) page = leastEnlarged(page.entries, sphere) as Page;
    page.entries.push(sphere);
    sphere.parent = page;
    for (let at: Page | undefined = page; at !== undefined; at = at.parent) {
      if (at.entries.length > this.#capacityOf(at)) this.#split(at);
      fitPage(at);
    }
  }

  /** Removes a sphere. Pages left too empty are dissolved, and their spheres inserted afresh. */
  delete(sphere: Sphere): void {
    const orphans: Sphere[] = [];
    detach(sphere);
    for (let page = sphere.parent; page !== undefined; page = page.parent) {
      if (page !== this.#root && page.entries.length < MINIMUM_FILL * this.#capacityOf(page)) {
        detach(page);
        collectSpheres(page, orphans);
      }
      fitPage(page);
    }
    while (this.#root.level > 0 && this.#root.entries.length < 2) {
      this.#root = (this.#root.entries.at(0) as Page | undefined) ?? this.#makePage(0, []);
      this.#root.parent = undefined;
    }
    for (const orphan of orphans) this.insert(orphan);
  }

  /** Changes a radius in place, and renews the boxes on the path to the root. */
  resize(sphere: Sphere, radius: number): void {
    sphere.radius = radius;
    fitSphere(sphere);
    for (let page = sphere.parent; page !== undefined; page = page.parent) fitPage(page);
  }

  #capacityOf({ level }: Page): number {
    return level === 0 ? this.#leafCapacity : this.#directoryCapacity;
  }

  #spheresBelow(level: number): number {
    return this.#leafCapacity * this.#directoryCapacity ** level;
  }

  #pack(spheres: Box[], level: number): Page {
    if (level === 0) return this.#makePage(0, spheres);
    const children = partition(spheres, this.#spheresBelow(level - 1)).map((part) =>
      this.#pack(part, level - 1),
    );
    return this.#makePage(level, children);
  }

  #split(page: Page): void {
    sortAlongWidestAxis(page.entries);
    const sibling = this.#makePage(page.level, page.entries.splice(page.entries.length >> 1));
    if (page.parent === undefined) {
      this.#root = this.#makePage(page.level + 1, [page, sibling]);
    } else {
      page.parent.entries.push(sibling);
      sibling.parent = page.parent;
    }
  }

  #makePage(level: number, entries: Box[]): Page {
    const page: Page = {
      low: [],
      high: [],
      center: [],
      parent: undefined,
      page: this.#nextPage++,
      level,
      entries,
    };
    for (const entry of entries) entry.parent = page;
    fitPage(page);
    return page;
  }
}

function fitSphere(sphere: Sphere): void {
  const reach = Math.min(sphere.radius, FARTHEST_REACH) * (1 + ROUNDING);
  sphere.low = sphere.center.map((x) => x - reach - ROUNDING * Math.abs(x));
  sphere.high = sphere.center.map((x) => x + reach + ROUNDING * Math.abs(x));
}

function fitPage(page: Page): void {
  if (page.entries.length === 0) return;
  const low = page.entries[0].low.slice();
  const high = page.entries[0].high.slice();
  for (const entry of page.entries) {
    for (let axis = 0; axis < low.length; axis++) {
      low[axis] = Math.min(low[axis], entry.low[axis]);
      high[axis] = Math.max(high[axis], entry.high[axis]);
    }
  }
  page.low = low;
  page.high = high;
  page.center = low.map((x, axis) => (x + high[axis]) / 2);
}

function contains({ low, high }: Box, point: Vector): boolean {
  for (let axis = 0; axis < low.length; axis++) {
    if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
  }
  return true;
}

/** The box whose edges grow least, and among equals the smallest. Volumes would vanish in many dimensions. */
function leastEnlarged(boxes: readonly Box[], newcomer: Box): Box {
  let best = { box: boxes[0], growth: Infinity, margin: Infinity };
  for (const box of boxes) {
    let growth = 0;
    let margin = 0;
    for (let axis = 0; axis < box.low.length; axis++) {
      growth +=
        Math.max(box.low[axis] - newcomer.low[axis], 0) + Math.max(newcomer.high[axis] - box.high[axis], 0);
      margin += box.high[axis] - box.low[axis];
    }
    if (growth < best.growth || (growth === best.growth && margin < best.margin))
      best = { box, growth, margin };
  }
  return best.box;
}

/** Cuts boxes into compact groups, of which all but one hold exactly `size`. */
function partition(boxes: Box[], size: number): Box[][] {
  if (boxes.length <= size) return [boxes];
  sortAlongWidestAxis(boxes);
  const cut = size * (Math.ceil(boxes.length / size) >> 1);
  return [...partition(boxes.slice(0, cut), size), ...partition(boxes.slice(cut), size)];
}

function sortAlongWidestAxis(boxes: Box[]): void {
  const spreads = boxes[0].center.map((first, axis) => {
    let least = first;
    let most = first;
    for (const { center } of boxes) {
      least = Math.min(least, center[axis]);
      most = Math.max(most, center[axis]);
    }
    return most - least;
  });
  const widest = spreads.indexOf(Math.max(...spreads));
  boxes.sort((a, b) => a.center[widest] - b.center[widest]);
}

function detach(box: Box): void {
  box.parent?.entries.splice(box.parent.entries.indexOf(box), 1);
}

function collectSpheres({ level, entries }: Page, spheres: Sphere[]): void {
  for (const entry of entries) {
    if (level === 0) spheres.push(entry as Sphere);
    else collectSpheres(entry as Page, spheres);
  }
}
