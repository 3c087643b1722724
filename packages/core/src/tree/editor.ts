/**
 * Inserts and deletes single items: descending, splitting, and dissolving nodes that run low. There is no
 * forced reinsertion: every item that moves costs an update of the id directory as well.
 *
 * Callers pin the pool, and wrap everything but `appendIfRoom` and `replaceInPlace` in a savepoint.
 */
import { show } from '../errors.ts';
import type { Payload } from './ids/id-page.ts';
import type { Id } from '../items.ts';
import { addressBytes, type Entries } from './nodes/entries.ts';
import type { EntryAt } from './nodes/geometry.ts';
import { damaged } from '../pager/damage.ts';
import { allRows } from '../rows.ts';
import { cutNear } from './load/select.ts';
import type { TreeParts } from './state.ts';

/** A node and the way to it. */
export interface Path {
  node: Entries;
  /** The entries that lead from the root to the node. */
  steps: EntryAt[];
}

export class Editor<V> {
  readonly #parts: TreeParts<V>;

  constructor(parts: TreeParts<V>) {
    this.#parts = parts;
  }

  /** Finds the node where a row belongs, and changes nothing in the tree. */
  descend(table: Entries, row: number): Path {
    const { nodes, state } = this.#parts;
    const steps: EntryAt[] = [];
    let node = nodes.read(state.root);
    while (node.level > table.level) {
      const step = { node, row: nodes.geometry.chooseSubtree(node, table, row) };
      steps.push(step);
      node = nodes.child(node, step.row);
    }
    if (steps.length > 0) nodes.geometry.attach?.(table, row, steps[steps.length - 1]);
    return { node, steps };
  }

  /** The page of the leaf where an item belongs, without reading it. */
  leafFor(table: Entries, row: number): number {
    const { nodes, state } = this.#parts;
    let node = nodes.read(state.root);
    while (node.level > 1) node = nodes.child(node, nodes.geometry.chooseSubtree(node, table, row));
    return node.level === 0 ? node.page : node.children[nodes.geometry.chooseSubtree(node, table, row)];
  }

  /** The common insert. Nothing can fail after its first change, so it needs no savepoint. */
  appendIfRoom({ node, steps }: Path, table: Entries, row: number, payload: Payload): boolean {
    const { nodes, directory, payloads, state } = this.#parts;
    const id = table.ids[row];
    const isPaged = payload !== undefined && !payloads.isInDirectory;
    const variableBytes = node.variableBytes + table.variableBytesOf(row) + (isPaged ? addressBytes(id) : 0);
    if (!nodes.fits(node.layout, node.length + 1, variableBytes) || nodes.aggregates.length > 0) return false;
    const payloadPage = isPaged && typeof payload === 'object' ? payloads.pageWithRoom(node, payload) : 0;
    if (isPaged && payloadPage === 0) return false;
    directory.add(id, node.page, isPaged ? undefined : payload);
    if (isPaged) table.setAddress(row, payloads.addTo(payloadPage, payload as Uint8Array));
    let child = nodes.edit(node.page);
    child.append(table, row);
    for (let i = steps.length - 1; i >= 0; i--) {
      const parent = nodes.edit(steps[i].node.page);
      parent.counts[steps[i].row]++;
      nodes.fields.include(table, row, row + 1, parent.fields, steps[i].row);
      if (nodes.geometry.enlarge === undefined) nodes.geometry.cover(child, parent, steps[i].row);
      else nodes.geometry.enlarge(parent, steps[i].row, table, row);
      child = parent;
    }
    state.size++;
    return true;
  }

  insert(path: Path, table: Entries, row: number, payload: Payload): void {
    if (this.appendIfRoom(path, table, row, payload)) return;
    const { nodes, directory, payloads, state } = this.#parts;
    const { page } = path.node;
    directory.add(table.ids[row], page, payloads.isInDirectory ? payload : undefined);
    if (payload !== undefined && !payloads.isInDirectory)
      table.setAddress(row, payloads.add(nodes.edit(page), payload));
    this.#place(path, table, row);
    state.size++;
  }

  /** The common move, within the leaf at `page`. Nothing can fail after its first change either. */
  replaceInPlace(page: number, staged: Entries, payload: Uint8Array | undefined): boolean {
    const { nodes, payloads } = this.#parts;
    const { geometry } = nodes;
    const { node, steps } = this.#pathTo(page);
    const row = rowOf(node, staged.ids[0]);
    const entry = steps.at(-1);
    const staysInside = entry === undefined || geometry.surrounds?.(entry, staged, 0) === true;
    if (!staysInside && this.leafFor(staged, 0) !== page) return false;
    const address = payloads.replace(node.addressAt(row), payload);
    if (address === undefined) return false;
    const keepsRegion =
      entry === undefined || (staysInside && geometry.surrounds?.(entry, node, row) === true);
    const { fields: width } = node.layout;
    let keepsFields = true;
    for (let at = 0; at < width; at++)
      keepsFields &&= Object.is(node.fields[row * width + at], staged.fields[at]);

    let child = nodes.edit(page);
    child.overwrite(row, staged, 0);
    if (address !== 0) child.setAddress(row, address);
    for (let i = steps.length - 1; i >= 0 && !(keepsRegion && keepsFields); i--) {
      const parent = nodes.edit(steps[i].node.page);
      nodes.refresh(child, parent, steps[i].row);
      child = parent;
    }
    return true;
  }

  /** Removes an item that the directory places in the leaf at `page`. */
  remove(id: Id, page: number): void {
    const { nodes, directory, payloads, pool, state } = this.#parts;
    const { steps } = this.#pathTo(page);
    let node = nodes.edit(page);
    const removed = rowOf(node, id);
    payloads.remove(node.addressAt(removed));
    nodes.removeEntry(node, removed);
    directory.remove(id);
    state.size--;

    const orphans: Entries[] = [];
    for (const step of steps.reverse()) {
      const parent = nodes.edit(step.node.page);
      if (nodes.isUnderfull(node)) {
        // The original may be what the savepoint restores, and reinserting changes rows.
        orphans.push(node.clone());
        pool.free(node.page);
        state.nodes--;
        nodes.removeEntry(parent, step.row);
      } else {
        nodes.refresh(node, parent, step.row);
      }
      node = parent;
    }
    for (const orphan of orphans.reverse()) {
      for (let row = 0; row < orphan.length; row++) {
        const path = this.descend(orphan, row);
        this.#claim(path.node.page, orphan, row);
        this.#place(path, orphan, row);
      }
    }
    this.#shorten();
  }

  /** Adds a row to the node at the end of a path, and mends the nodes above. */
  #place({ node: target, steps }: Path, table: Entries, row: number): void {
    const { nodes, state } = this.#parts;
    let node = nodes.edit(target.page);
    node.append(table, row);
    for (let i = steps.length - 1; i >= 0; i--) {
      const parent = nodes.edit(steps[i].node.page);
      if (nodes.isOverfull(node)) {
        nodes.removeEntry(parent, steps[i].row);
        this.#splitInto(parent, node, i > 0 ? steps[i - 1] : undefined);
      } else {
        nodes.refresh(node, parent, steps[i].row);
      }
      node = parent;
    }
    if (!nodes.isOverfull(node)) return;
    const root = nodes.create(nodes.newTable(node.level + 1));
    this.#splitInto(root, node, undefined);
    state.root = root.page;
    state.height++;
    state.nodes++;
  }

  /** Splits a node that `parent` has no entry for, and adds one for each half. */
  #splitInto(parent: Entries, node: Entries, aboveParent: EntryAt | undefined): void {
    const { nodes, state } = this.#parts;
    const order = allRows(node.length);
    const cut = nodes.geometry.split?.(node, order) ?? this.#halve(node, order);
    const sibling = nodes.create(node.select(order, cut, node.length));
    node.adopt(node.select(order, 0, cut));
    state.nodes++;
    for (let row = 0; row < sibling.length; row++) this.#claim(sibling.page, sibling, row);
    for (const half of [node, sibling]) {
      const row = nodes.addEntry(parent, half);
      if (aboveParent !== undefined) nodes.geometry.attach?.(parent, row, aboveParent);
      this.#claim(parent.page, parent, row);
    }
  }

  #halve(node: Entries, order: Uint32Array): number {
    const keys = new Float64Array(node.length);
    const { geometry } = this.#parts.nodes;
    geometry.project(node, order, 0, node.length)(node, order, 0, node.length, keys);
    return cutNear(keys, order, 0, node.length, node.length >> 1, geometry.keepsTies === true);
  }

  /** Records that a row's item or subtree now belongs to the node at `page`. */
  #claim(page: number, table: Entries, row: number): void {
    if (table.level === 0) this.#parts.directory.move(table.ids[row], page);
    else this.#parts.pool.file.setParent(table.children[row], page);
  }

  #pathTo(page: number): Path {
    const { nodes, pool, state } = this.#parts;
    const steps: EntryAt[] = [];
    const node = nodes.read(page);
    for (let child = node; child.page !== state.root;) {
      const parent = nodes.read(pool.file.parentOf(child.page));
      const row = parent.level === child.level + 1 ? parent.children.indexOf(child.page) : -1;
      if (row < 0) throw damaged(`page ${child.page}`, 'its parent does not hold it');
      steps.push({ node: parent, row });
      child = parent;
    }
    return { node, steps: steps.reverse() };
  }

  /** Replaces a root that has one child by that child. */
  #shorten(): void {
    const { nodes, pool, state } = this.#parts;
    for (let root = nodes.read(state.root); root.level > 0 && root.length === 1;) {
      const child = nodes.child(root, 0);
      nodes.values.release(root, 0);
      pool.free(root.page);
      pool.file.setParent(child.page, 0);
      root = child;
      state.root = child.page;
      state.height--;
      state.nodes--;
    }
  }
}

/** The row of an item in the leaf that the directory names for it. */
export function rowOf(leaf: Entries, id: Id): number {
  const row = (leaf.ids as Id[]).indexOf(id);
  if (row < 0) throw damaged(`page ${leaf.page}`, `it lacks the item ${show(id)}`);
  return row;
}
