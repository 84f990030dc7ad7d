import { IntList, withRoom } from '../mesh/growth';
import type { ElementType } from './element-types';

/** A named or numbered set of a file. Its members may be repeated. */
export interface ListedGroup {
  name?: string;
  number?: number;
  /** A skin is the outer faces of its elements. */
  kind: 'elements' | 'nodes' | 'sides' | 'skin';
  /** Places in the listing. A side is an element followed by a face of its shape. */
  members: IntList;
}

/** The nodes and elements of a file as it lists them, whatever its format, and unchecked. */
export class Listing {
  nodeCount = 0;
  /** Three numbers a node. */
  coordinates = new Float64Array(0);
  readonly types: ElementType[] = [];
  readonly usedTypes = new Set<ElementType>();
  /** The elements' numbers in the file, for messages. */
  labels = new Float64Array(0);
  /** For each element the piece of the model that it was made for. */
  readonly entities = new IntList();
  /** Where the nodes of each element begin in `nodes`. */
  readonly starts = new IntList();
  readonly nodes = new IntList();
  readonly groups: ListedGroup[] = [];
  /** What the file holds that bears on the result and was not read. */
  readonly warnings: string[] = [];
  /** Whether the format tells names apart by their letter case. */
  isCaseSensitive = true;

  /** `onSolid` is called as soon as the file proves to hold a solid. */
  constructor(readonly onSolid: () => void = () => undefined) {}

  addNode(x: number, y: number, z: number): number {
    const slot = 3 * this.nodeCount;
    if (slot + 3 > this.coordinates.length) this.coordinates = withRoom(this.coordinates, slot + 3);
    this.coordinates[slot] = x;
    this.coordinates[slot + 1] = y;
    this.coordinates[slot + 2] = z;
    return this.nodeCount++;
  }

  /** The caller then pushes the element's nodes to `nodes`. */
  addElement(type: ElementType, label: number, entity: number): number {
    const element = this.types.length;
    if (element === 0 || type !== this.types[element - 1]) this.usedTypes.add(type);
    if (type.dimension === 3) this.onSolid();
    if (element === this.labels.length) this.labels = withRoom(this.labels, element + 1);
    this.types.push(type);
    this.labels[element] = label;
    this.entities.push(entity);
    this.starts.push(this.nodes.length);
    return element;
  }

  /** Makes room at once for so many more elements of a type. */
  expectElements(type: ElementType, count: number): void {
    this.labels = withRoom(this.labels, this.types.length + count);
    this.entities.reserve(count);
    this.starts.reserve(count);
    this.nodes.reserve(count * type.nodes.length);
  }

  node(element: number, place: number): number {
    return this.nodes.values[this.starts.values[element] + place];
  }
}

/** Finds nodes or elements by their numbers in a file, which may have gaps of any size. */
export class LabelIndex {
  private count = 0;
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();

  /** False if the label is taken. */
  add(label: number, place: number): boolean {
    if (this.find(label) >= 0) return false;
    this.count++;
    if (label >= 0 && label < 8 * this.count + 1e6) {
      if (label >= this.dense.length) this.dense = withRoom(this.dense, label + 1, -1);
      this.dense[label] = place;
    } else {
      this.sparse.set(label, place);
    }
    return true;
  }

  /** The place, or -1. */
  find(label: number): number {
    const place = label >= 0 && label < this.dense.length ? this.dense[label] : -1;
    return place >= 0 ? place : (this.sparse.get(label) ?? -1);
  }
}
