/**
 * The M-tree under a metric that has a code. A leaf holds its items' codes, and an inner entry either the code of
 * its routing object or the region of its subtree's codes. A kernel pays only over many rows, so leaves span
 * several pages.
 */
import type { Meter, PointProbe, RegionProbe } from '@hinterland/core';
import {
  boundCodes,
  Candidates,
  type Code,
  type Entries,
  type EntryAt,
  Layout,
  type NodeAccess,
  type NodeShape,
  Prefixes,
  type Projection,
} from '@hinterland/core/internal';
import { BallGeometry, type BallSettings } from '../ball-geometry.ts';
import { asBallNode } from '../ball-node.ts';
import type { Source } from '../source.ts';
import { CloseProbe } from './close-probe.ts';
import { LooseProbe } from './loose-probe.ts';

/**
 * Visiting a leaf costs about as much as the kernel takes for 2 kB of codes, so a leaf holds several times that,
 * and at least so many rows that they bound each other's kNN distances well. Smaller pages scale both down.
 */
const CODE_BYTES_PER_PAGE_BYTE = 2;
const ROWS_PER_PAGE_BYTE = 1 / 32;
const FULL_PAGE = 4096;
/** A commit rewrites every leaf that it has changed. */
const MOST_LEAF_BYTES = 128 * 1024;
/** What a row's value and name are taken to need. */
const VARIABLE_BYTES = 8;
/** Prefixes lie beside the cache, in the room that a load may take too. */
const PREFIX_SHARE = 1 / 2;

export class CodedGeometry<V> extends BallGeometry<V> {
  override readonly leafShape: NodeShape;
  override readonly innerShape: NodeShape;
  readonly keepsTies: boolean;
  readonly #code: Code<V>;
  readonly #prefixes: Prefixes<V> | undefined;

  constructor(settings: BallSettings<V>, access: NodeAccess<V>, pivots: V[], code: Code<V>) {
    super(settings, access, pivots);
    const { leaf, inner } = BallGeometry.shapesFor(settings);
    this.leafShape = withPagesFor({ ...leaf, codes: code.bytes }, settings.pageSize);
    this.innerShape = { ...inner, codes: code.regions?.bytes ?? code.bytes };
    this.keepsTies = code.regions !== undefined && code.guidesCuts;
    this.#code = code;
    if (code.regions === undefined && code.axes !== undefined)
      this.#prefixes = new Prefixes(code, code.axes, access.cacheBytes * PREFIX_SHARE);
  }

  /** Under a bounded cache, the leaf may well be evicted before any query comes. */
  prepare(leaf: Entries): void {
    if (this.#prefixes === undefined || this.space.access.cacheBytes < Infinity) return;
    const view = asBallNode(this.view(leaf));
    [leaf.view, leaf.viewedItems] = [view, leaf.length];
    this.#prefixes.add(view);
  }

  encode(leaf: Entries): void {
    leaf.codes.fill(0);
    for (let row = 0; row < leaf.length; row++) this.#encodeRow(leaf, row, leaf.codes, row);
  }

  override chooseSubtree(node: Entries, table: Entries, row: number): number {
    const code = this.#code;
    if (code.regions !== undefined) {
      return code.guidesCuts
        ? code.regions.choose(node, table, table.level === 0, row)
        : super.chooseSubtree(node, table, row);
    }
    const list = Candidates.borrow();
    boundCodes(code, code.sourceAt(table, row), Infinity, node, list);
    let nearest = 0;
    for (let at = 1; at < list.length; at++) if (list.uppers[at] < list.uppers[nearest]) nearest = at;
    // An item beyond the range of the codes is infinitely far from all.
    const entry = list.length > 0 && list.uppers[nearest] < Infinity ? list.entries[nearest] : undefined;
    list.giveBack();
    return entry ?? super.chooseSubtree(node, table, row);
  }

  override project(table: Entries, order: Uint32Array, start: number, end: number): Projection {
    const code = this.#code;
    const project =
      code.regions === undefined
        ? code.project
        : code.guidesCuts && code.regions.projector(table.level === 0);
    return project ? project(table, order, start, end) : super.project(table, order, start, end);
  }

  override anchor(child: Entries, parent: Entries, row: number): void {
    super.anchor(child, parent, row);
    if (this.#code.regions !== undefined) return;
    parent.codes.fill(0, row * this.#code.bytes, (row + 1) * this.#code.bytes);
    this.#encodeRow(parent, row, parent.codes, row);
  }

  override cover(child: Entries, parent: Entries, row: number): void {
    super.cover(child, parent, row);
    this.#code.regions?.cover(child, child.level === 0, parent.codes, row * parent.layout.codes);
  }

  override faultOf(node: Entries, parent: EntryAt | undefined): string | undefined {
    const { regions, bytes } = this.#code;
    for (let row = 0; row < node.length && (node.level === 0 || regions === undefined); row++) {
      const code = new Uint8Array(bytes);
      this.#encodeRow(node, row, code, 0);
      if (!holds(node, row, code)) return `the code of entry ${row} is wrong`;
    }
    if (parent !== undefined && regions !== undefined) {
      const region = new Uint8Array(regions.bytes);
      regions.cover(node, node.level === 0, region, 0);
      if (!holds(parent.node, parent.row, region))
        return 'the region of its codes in its parent does not fit it';
    }
    return super.faultOf(node, parent);
  }

  protected override routerOf(child: Entries): V {
    const code = this.#code;
    return (
      (code.regions === undefined ? code.centerOf?.(this.valuesOf(child)) : undefined) ??
      super.routerOf(child)
    );
  }

  protected override probeFrom(source: Source<V>, meter: Meter): PointProbe<V> & RegionProbe<V> {
    const code = this.#code;
    if (code.regions === undefined) return new CloseProbe(source, code, this.#prefixes, meter);
    return source.isRegion ? super.probeFrom(source, meter) : new LooseProbe(source, code, meter);
  }

  #encodeRow(table: Entries, row: number, codes: Uint8Array, target: number): void {
    this.#code.encode(this.space.access.values.peek(table, row), codes, target * this.#code.bytes);
  }
}

function withPagesFor(shape: NodeShape, pageSize: number): NodeShape {
  const scale = Math.min(pageSize, FULL_PAGE);
  const rows = Math.max((CODE_BYTES_PER_PAGE_BYTE * scale) / shape.codes, ROWS_PER_PAGE_BYTE * scale);
  const bytes = Math.min(rows * (new Layout(shape, 0, true).rowBytes + VARIABLE_BYTES), MOST_LEAF_BYTES);
  return { ...shape, pages: Layout.pagesFor(bytes, pageSize) };
}

function holds({ codes }: Entries, row: number, expected: Uint8Array): boolean {
  return expected.every((byte, at) => byte === codes[row * expected.length + at]);
}
