/**
 * The values and payloads of a window's neighbours, until their answers are asked for. Points wait as coordinates, and
 * payloads as the bytes that their tree has of them, which takes a fifth of the memory of objects and none of the
 * garbage collector's time.
 */
import type { Id, Item, Neighbor } from '../items.ts';
import { traitsOf } from '../metrics/traits.ts';
import { numbersAt } from '../rows.ts';
import type { ItemReader, TreeIndex, TreeNode } from '../search/contract.ts';
import { itemReaderOf } from '../search/item-reader.ts';
import { itemNeighborOf } from '../search/selection.ts';
import type { Meter } from '../stats.ts';

/** About what an item takes as an object, without its coordinates. */
const OBJECT_BYTES = 256;
const DOUBLE = Float64Array.BYTES_PER_ELEMENT;
const MOST_AXES = 3;

export class HeldItems<V> {
  /** About the memory that they take. */
  memory = 0;
  readonly #reader: ItemReader<V>;
  readonly #meter: Meter;
  /** The length of the points: 0 if the values are none, and undefined until one has been seen. */
  #axes: number | undefined;
  /** By position: the item, or where its record starts, in doubles. */
  #places: (Item<V> | number)[] = [];
  /** A record is the length of the payload, the coordinates, and the payload. One item's parts share their cache lines. */
  #doubles = new Float64Array(0);
  #bytes = new Uint8Array(0);
  #end = 0;

  constructor(tree: TreeIndex<V>, meter: Meter) {
    this.#reader = itemReaderOf(tree);
    this.#meter = meter;
    if (!traitsOf(tree.metric).isVector || this.#reader.encodedData === undefined) this.#axes = 0;
  }

  clear(): void {
    this.#places = [];
    this.#end = this.memory = 0;
  }

  hold(leaf: TreeNode<V>, entry: number): void {
    const reader = this.#reader;
    const meter = this.#meter;
    const point = this.#axes === 0 ? undefined : leaf.value(entry, meter);
    this.#axes ??= Array.isArray(point) && point.length <= MOST_AXES ? point.length : 0;
    const isPoint = Array.isArray(point) && point.length === this.#axes;
    const payload = isPoint ? reader.encodedData?.(leaf, entry, meter) : undefined;
    if (payload === undefined) this.keep(reader.item(leaf, entry, meter));
    else this.#pack(point as number[], payload);
  }

  keep(item: Item<V>): void {
    this.#places.push(item);
    this.memory += OBJECT_BYTES + DOUBLE * (Number((item.value as { length?: number } | null)?.length) || 0);
  }

  neighborAt(position: number, id: Id, distance: number): Neighbor {
    const place = this.#places[position];
    if (typeof place !== 'number') return itemNeighborOf(id, distance, place.value, place.data);
    const axes = this.#axes as number;
    const start = DOUBLE * (place + 1 + axes);
    const end = start + this.#doubles[place];
    const data = end > start ? this.#reader.decodeData?.(this.#bytes.subarray(start, end)) : undefined;
    return itemNeighborOf(id, distance, numbersAt(this.#doubles, place + 1, axes), data);
  }

  #pack(point: number[], payload: Uint8Array): void {
    const place = this.#end;
    const size = 1 + point.length + Math.ceil(payload.length / DOUBLE);
    if ((this.#end += size) > this.#doubles.length) {
      const doubles = new Float64Array(2 * this.#end);
      doubles.set(this.#doubles);
      [this.#doubles, this.#bytes] = [doubles, new Uint8Array(doubles.buffer)];
    }
    this.#doubles[place] = payload.length;
    for (let axis = 0; axis < point.length; axis++) this.#doubles[place + 1 + axis] = point[axis];
    this.#bytes.set(payload, DOUBLE * (place + 1 + point.length));
    this.#places.push(place);
    this.memory += DOUBLE * (size + 1);
  }
}
