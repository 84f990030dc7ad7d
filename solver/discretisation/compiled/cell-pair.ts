// The function that kernels/assembly/cells/pairs.ts calls for each two cells: what it reads of
// them, and where it puts its results.
import { FunctionWriter, type Local } from '../../kernels/generated/function-writer';
import { generatedModule, type GeneratedModule } from '../../kernels/generated/socket';
import { LANES } from '../integration/cell-loop';
import { registerLayout, type CellKind } from '../tapes/point-frame';
import type { Tape } from '../tapes/tape';
import { Arithmetic } from './arithmetic';
import { unroll } from './unroll';

// The function's parameters.
const CELLS = [0, 1];
const ARRAYS = 2;
const REGISTERS = 3;
const PARAMETER_COUNT = 4;

/** The record at `ARRAYS` holds their addresses, in this order. */
export const ARRAY_NAMES = [
  'numbers',
  'cellVertices',
  'coordinates',
  'cellNodes',
  'bends',
  'values',
  'resultNodes',
  'result',
] as const;

export type ArrayName = (typeof ARRAY_NAMES)[number];

/** A list of so many items for each cell, and an array of so many reals for each item. */
interface Indexing {
  list: ArrayName;
  perCell: number;
  array: ArrayName;
  perItem: number;
}

export interface PairCode {
  module: GeneratedModule;
  numbers: number[];
  /** How many registers it fills, after those of the data. */
  registerCount: number;
}

export class CellPair {
  private readonly writer = new FunctionWriter(PARAMETER_COUNT);
  readonly arithmetic = new Arithmetic(this.writer, this.writer.loadInteger([ARRAYS, 0]));
  private registerCount = 0;

  /** The registers begin with `dataRegisters` values, which a tape has computed before. */
  constructor(
    private readonly kind: CellKind,
    private readonly components: number,
    private readonly dataRegisters: number,
  ) {}

  outputsOf(tape: Tape): Local[] {
    return unroll(tape, this.arithmetic, (register) => this.gathered(register));
  }

  /** `entries[node]` goes to that node of `resultNodes`. */
  writeToNodes(entries: Local[][], mode: 'add' | 'set'): void {
    const { writer } = this;
    const [perCell, perItem] = [entries.length, entries[0].length];
    for (const lane of CELLS) {
      // The last of an odd number of cells comes paired with itself.
      if (lane > 0) writer.returnIfEqual(CELLS[0], CELLS[1]);
      entries.forEach((ofNode, node) => {
        const indexing = { list: 'resultNodes', perCell, array: 'result', perItem } as const;
        const address = this.addressOf(indexing, lane, node);
        ofNode.forEach((entry, index) => {
          if (mode === 'add') writer.addLane([address, 8 * index], entry, lane);
          else writer.storeLane([address, 8 * index], entry, lane);
        });
      });
    }
  }

  writeToRegisters(entries: Local[]): void {
    for (const entry of entries) {
      const register = this.dataRegisters + this.registerCount++;
      this.writer.storePair([REGISTERS, 8 * LANES * register], entry);
    }
  }

  finish(): PairCode {
    const { writer, arithmetic, registerCount } = this;
    const module = generatedModule(writer.toModule());
    return { module, numbers: arithmetic.numbers, registerCount };
  }

  /** What the kernels' `evaluateBatch` would have gathered into a register. */
  private gathered(register: number): Local {
    const { shape, nodes } = this.kind.element;
    const { bends, values, data } = registerLayout(this.kind, this.components);
    const atNodes = { list: 'cellNodes', perCell: nodes.length } as const;
    if (register < bends) return this.corner(register);
    if (register < values) {
      return this.load({ ...atNodes, array: 'bends', perItem: shape.dimension }, register - bends);
    }
    if (register < data) {
      const perItem = this.components;
      return this.load({ ...atNodes, array: 'values', perItem }, register - values);
    }
    return this.arithmetic.once(`data ${register}`, () =>
      this.writer.loadPair([REGISTERS, 8 * LANES * (register - data)]),
    );
  }

  /** A coordinate of corner 0, or the step from there to another corner. */
  private corner(index: number): Local {
    const { corners, dimension } = this.kind.element.shape;
    const [perCell, perItem] = [corners.length, dimension];
    const indexing = { list: 'cellVertices', perCell, array: 'coordinates', perItem } as const;
    const own = this.load(indexing, index);
    const corner = index % perCell;
    if (corner === 0) return own;
    return this.arithmetic.compute('subtract', own, this.load(indexing, index - corner));
  }

  /** `index` counts through all items for one real after the other. */
  private load(indexing: Indexing, index: number): Local {
    const [item, real] = [index % indexing.perCell, Math.floor(index / indexing.perCell)];
    return this.arithmetic.once(`${indexing.array} ${index}`, () => {
      const addresses = CELLS.map((lane) => this.addressOf(indexing, lane, item));
      return this.writer.loadApart(addresses, 8 * real);
    });
  }

  private addressOf(
    { list, perCell, array, perItem }: Indexing,
    lane: number,
    item: number,
  ): Local {
    const { writer, arithmetic } = this;
    const items = arithmetic.once(`${list} of cell ${lane}`, () =>
      writer.addressOf(this.start(list), CELLS[lane], 4 * perCell),
    );
    return arithmetic.once(`${array} of cell ${lane} at ${item}`, () =>
      writer.addressOf(this.start(array), writer.loadInteger([items, 4 * item]), 8 * perItem),
    );
  }

  private start(array: ArrayName): Local {
    const offset = 4 * ARRAY_NAMES.indexOf(array);
    return this.arithmetic.once(array, () => this.writer.loadInteger([ARRAYS, offset]));
  }
}
