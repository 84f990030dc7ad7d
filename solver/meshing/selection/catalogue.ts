import type { Problem } from '../../problem/problem';
import type { Classifier } from './classifier';
import type { CellFacts } from './places';

export interface Region extends CellFacts {
  selections: number[];
}

export interface Patch {
  region: number;
  isOuter: boolean;
  selections: number[];
  /** The curve or surface that it lies on, in the numbering of whoever made the mesh. */
  surface: number;
}

/** Gives regions and patches to the kinds that a mesh turns out to have. */
export class Catalogue {
  readonly regions: Region[] = [];
  readonly patches: Patch[] = [];
  private readonly regionOfKind: number[] = [];
  private readonly patchOfKind: number[][] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly problem: Problem,
    readonly classifier: Classifier,
  ) {}

  region(cellKind: number): number {
    return (this.regionOfKind[cellKind] ??= this.newRegion(cellKind));
  }

  patch(faceKind: number, surface: number): number {
    const bySurface = (this.patchOfKind[faceKind] ??= []);
    return (bySurface[surface + 1] ??= this.newPatch(faceKind, surface));
  }

  private newRegion(cellKind: number): number {
    const { material, tag, selections } = this.classifier.cellKinds[cellKind];
    return this.enter(this.regions, { material, tag, selections: this.asked(selections) });
  }

  private newPatch(faceKind: number, surface: number): number {
    const { cellKind, isOuter, selections } = this.classifier.faceKinds[faceKind];
    const region = this.region(cellKind);
    return this.enter(this.patches, {
      region,
      isOuter,
      selections: this.asked(selections),
      surface,
    });
  }

  private asked(selections: number[]): number[] {
    return selections.filter((index) => index < this.problem.selections.length);
  }

  private enter<T>(list: T[], entry: T): number {
    const key = JSON.stringify(entry);
    const number = this.numbers.get(key) ?? list.push(entry) - 1;
    this.numbers.set(key, number);
    return number;
  }
}
