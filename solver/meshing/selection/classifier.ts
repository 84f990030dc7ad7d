// Sorts cells and faces into kinds that no selector tells apart.
import type { Problem } from '../../problem/problem';
import type { Selection } from '../../problem/selectors';
import { Alternatives } from './alternatives';
import { ListNumbering } from './list-numbering';
import { type CellFacts, type Face, NO_MATERIAL, type Scene } from './places';
import { takes, type Test, testOf } from './tests';

export const NO_KIND = -1;

export interface CellKind extends CellFacts {
  /** Those that take it. */
  selections: number[];
}

export interface FaceKind {
  cellKind: number;
  isOuter: boolean;
  selections: number[];
}

export class Classifier {
  readonly cellKinds: CellKind[] = [];
  readonly faceKinds: FaceKind[] = [];
  readonly tests: Test[];
  readonly alternatives: Alternatives[];
  private readonly ofCells: number[];
  private readonly ofFaces: number[];
  private readonly cellNumbers = new ListNumbering();
  private readonly faceNumbers = new Map<string, number>();
  /** For each material the place of its selection in `ofCells`, or -1 if it is everywhere. */
  private readonly materialSlots: number[];
  private readonly materialSelections: number;
  /** Whether each of `ofCells` takes the cell at hand, and then its tag. */
  private readonly digits: Int32Array;

  /** `selections` begins with the problem's. Any others are for the mesh to follow. */
  constructor(
    problem: Problem,
    selections: readonly Selection[],
    readonly scene: Scene,
  ) {
    this.tests = selections.map(({ selector }) => testOf(selector, scene));
    this.alternatives = selections.map(({ selector }) => new Alternatives(selector, scene));
    const usedAs = (use: string): number[] =>
      [...selections.keys()].filter((index) => selections[index].use === use);
    const ofMaterials = new Set(problem.materials.flatMap(({ selection }) => selection ?? []));
    this.ofCells = [...new Set([...ofMaterials, ...usedAs('in')])];
    this.ofFaces = usedAs('on');
    this.materialSelections = ofMaterials.size;
    this.materialSlots = problem.materials.map(({ selection }) =>
      this.ofCells.indexOf(selection ?? -1),
    );
    this.digits = new Int32Array(this.ofCells.length + 1);
  }

  cellKindAt(point: ArrayLike<number>, tag = 0): number {
    const { digits, ofCells, tests, materialSlots } = this;
    const facts = { material: NO_MATERIAL, tag };
    let slot = 0;
    for (; slot < this.materialSelections; slot++) {
      digits[slot] = Number(tests[ofCells[slot]].cell(point, facts));
    }
    for (let material = 0; material < materialSlots.length; material++) {
      if (materialSlots[material] < 0 || digits[materialSlots[material]]) facts.material = material;
    }
    for (; slot < ofCells.length; slot++) {
      digits[slot] = Number(tests[ofCells[slot]].cell(point, facts));
    }
    digits[slot] = tag;
    for (slot = 0; slot < ofCells.length; slot++) {
      const watched = this.alternatives[ofCells[slot]];
      if (digits[slot] && watched.idle.size > 0) watched.note((test) => test.cell(point, facts));
    }
    const kind = this.cellNumbers.of(digits);
    this.cellKinds[kind] ??= { ...facts, selections: ofCells.filter((_, i) => digits[i]) };
    return kind;
  }

  /** The kinds of the sides of one face. A selection that names both takes only the first. */
  faceKindsOf(sides: readonly { face: Face; cellKind: number }[]): number[] {
    let taken: number[] = [];
    return sides.map(({ face, cellKind }) => {
      const isOuter = !face.beyond;
      const selections = this.ofFaces.filter(
        (index) => !taken.includes(index) && takes(this.tests[index].face(face), isOuter),
      );
      if (!isOuter) taken = selections;
      for (const index of selections) {
        this.alternatives[index].note((test) => test.face(face) !== 'fails');
      }
      const key = `${cellKind} ${isOuter} ${selections.join()}`;
      const kind = this.faceNumbers.get(key) ?? this.faceKinds.length;
      this.faceNumbers.set(key, kind);
      this.faceKinds[kind] ??= { cellKind, isOuter, selections };
      return kind;
    });
  }

  /** Whether faces of this kind are boundary or selected. */
  isMarked(faceKind: number): boolean {
    if (faceKind === NO_KIND) return false;
    const { isOuter, selections } = this.faceKinds[faceKind];
    return isOuter || selections.length > 0;
  }
}
