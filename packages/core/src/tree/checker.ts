/** Verifies every invariant of a paged tree, and reports each broken one by page. */
import { show } from '../errors.ts';
import { compareIds, type Id } from '../items.ts';
import type { Entries } from './nodes/entries.ts';
import type { EntryAt } from './nodes/geometry.ts';
import { aggregateRows } from './nodes/summaries.ts';
import { auditPages, reportDamage } from '../pager/audit.ts';
import { CATALOG_PAGE } from './catalog.ts';
import { LeafTally } from './ids/leaf-tally.ts';
import type { MetricWatch } from './metric-watch.ts';
import { fieldOf } from '../search/where.ts';
import { PayloadAudit } from './payloads/payload-audit.ts';
import type { TreeParts } from './state.ts';
import type { ValueAudit } from './values/value-store.ts';

/** One damaged page can cause thousands of faults, and the first say it all. */
const MOST_FAULTS = 100;

class Checker<V> {
  readonly faults = new Set<string>();
  readonly #parts: TreeParts<V>;
  readonly #records: number[] = [CATALOG_PAGE];
  readonly #nodePages = new Set<number>();
  readonly #values: ValueAudit;
  readonly #payloads: PayloadAudit;
  readonly #tally: LeafTally;

  constructor(parts: TreeParts<V>) {
    this.#parts = parts;
    this.#values = parts.nodes.values.audit(this.#records);
    this.#payloads = new PayloadAudit(parts.payloads, this.#report);
    this.#tally = new LeafTally(parts.pool.file.allocation.pageCount);
  }

  readonly #report = (fault: string): void => {
    if (this.faults.size < MOST_FAULTS) this.faults.add(fault);
  };

  run(watch: MetricWatch<V>): void {
    const { nodes, pool, state } = this.#parts;
    this.#records.push(...[state.pivotPage, state.codePage, state.metadataPage].filter((page) => page !== 0));
    // First, since a distance that is no metric can be the cause of all other faults.
    reportDamage(this.#report, () => {
      const breach = watch.breach();
      if (breach !== undefined) this.#report(breach);
    });
    reportDamage(this.#report, () => {
      const root = nodes.read(state.root);
      this.#compare('levels', root.level + 1, state.height);
      this.#compare('items', root.itemCount, state.size);
      if (root.level > 0 && root.length < 2) this.#report(`page ${root.page}: the root has a single child`);
      this.#checkNode(root, undefined);
      this.#compare('nodes', this.#nodePages.size, state.nodes);
    });
    reportDamage(this.#report, () => this.#values.finish?.(this.#report));
    this.#payloads.finish(state.openPayloadPage, this.#records);
    reportDamage(this.#report, () => this.#checkDirectory());
    reportDamage(this.#report, () => auditPages(pool.file, this.#records, this.#report));
  }

  #checkNode(cached: Entries, parent: EntryAt | undefined): void {
    const { nodes, pool } = this.#parts;
    // Eviction may rearrange the cached node while its rows are being visited.
    const node = cached.clone();
    const report = (fault: string): void => this.#report(`page ${node.page}: ${fault}`);
    if (this.#nodePages.has(node.page)) {
      report('the tree holds it twice');
      return;
    }
    this.#nodePages.add(node.page);
    this.#records.push(node.page);
    this.#values.add(node);

    if (pool.file.parentOf(node.page) !== (parent?.node.page ?? 0)) report('another parent is on record');
    if (!nodes.fits(node.layout, node.length, 0)) report('it is overfull');
    if (parent !== undefined) this.#checkEntry(node, parent, report);
    const fault = nodes.geometry.faultOf(node, parent);
    if (fault !== undefined) report(fault);
    if (new Set<Id>(node.ids).size < node.ids.length) report('it holds an id twice');
    for (const id of node.ids) this.#tally.count(node.page, id, 1);
    if (node.level === 0) reportDamage(this.#report, () => this.#checkPayloads(node, report));
    for (let row = 0; row < node.children.length; row++) {
      reportDamage(this.#report, () => this.#checkNode(nodes.child(node, row), { node, row }));
    }
  }

  #checkPayloads(leaf: Entries, report: (fault: string) => void): void {
    const { nodes, payloads } = this.#parts;
    const { names } = nodes.fields;
    this.#payloads.add(leaf);
    for (let row = 0; names.length > 0 && row < leaf.length; row++) {
      const data = payloads.peek(leaf.addressAt(row));
      names.forEach((name, field) => {
        if (
          !Object.is(leaf.fields[row * names.length + field], nodes.fields.cellOf(field, fieldOf(data, name)))
        )
          report(`the field ${show(name)} of its item ${show(leaf.ids[row])} is not what the payload says`);
      });
    }
  }

  #checkEntry(child: Entries, { node, row }: EntryAt, report: (fault: string) => void): void {
    const { aggregates, fields } = this.#parts.nodes;
    if (child.length === 0) report('it is empty');
    if (child.itemCount !== node.counts[row]) {
      report(`it holds ${child.itemCount} items, but its parent counts ${node.counts[row]}`);
    }
    const summary = new Float64Array(aggregates.length);
    aggregateRows(aggregates, child.summaries, 0, child.length, summary, 0);
    if (summary.some((number, i) => number !== node.summaries[row * summary.length + i])) {
      report('its parent holds another summary of its precomputed distances');
    }
    if (!fields.describes(node, row, child)) report('its parent holds another summary of its fields');
  }

  #checkDirectory(): void {
    const { directory, state } = this.#parts;
    let ids = 0;
    let payloads = 0;
    for (const { page, content, from, below } of directory.walk()) {
      this.#records.push(page);
      if (!isAscending(content.ids.slice(content.level > 0 ? 1 : 0), from, below)) {
        this.#report(`page ${page}: its ids are out of order`);
      }
      for (let row = 0; content.level === 0 && row < content.length; row++, ids++) {
        this.#tally.count(directory.leafAt(content, row), content.ids[row], -1);
        const payload = content.payloadAt(row);
        if (payload !== undefined) payloads++;
        if (typeof payload === 'number') this.#records.push(payload);
      }
    }
    this.#compare('ids', ids, state.size);
    this.#compare('payloads', payloads, state.payloads);
    for (const page of this.#nodePages) {
      if (this.faults.size < MOST_FAULTS && !this.#tally.isBalanced(page)) this.#findStrays(page);
    }
  }

  #findStrays(page: number): void {
    const { nodes, directory } = this.#parts;
    for (const id of Array.from<Id>(nodes.read(page).ids)) {
      if (directory.find(id)?.leaf !== page)
        this.#report(`page ${page}: the id directory does not lead to its item ${show(id)}`);
    }
  }

  #compare(what: string, found: number, recorded: number): void {
    if (found !== recorded) this.#report(`the index has ${found} ${what}, but ${recorded} are on record`);
  }
}

function isAscending(ids: Id[], from: Id | undefined, below: Id | undefined): boolean {
  if (from !== undefined && ids.length > 0 && compareIds(ids[0], from) < 0) return false;
  const bounded = below === undefined ? ids : [...ids, below];
  return bounded.every((id, i) => i === 0 || compareIds(bounded[i - 1], id) < 0);
}

export function checkTree<V>(parts: TreeParts<V>, watch: MetricWatch<V>): string[] {
  const checker = new Checker(parts);
  checker.run(watch);
  return [...checker.faults];
}
