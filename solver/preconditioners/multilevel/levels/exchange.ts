// All that passes between subdomains on the levels goes through here, and is counted.
import { parallelKernel } from '../../../kernels/kernel';
import type { Traffic } from '../../../problem/events';
import { overRanges, type Ranges, type Selection, type Stage } from './selection';

const sumCopies =
  parallelKernel<[bounds: Ranges, copies: Int32Array, local: Float64Array, sums: Float64Array]>(
    'sumCopies',
  );
const spreadToCopies =
  parallelKernel<
    [bounds: Ranges, copies: Int32Array, values: Float64Array, adds: number, local: Float64Array]
  >('spreadToCopies');

type Counts = Omit<Traffic, 'subdomains'>;

/** The work of a sweep on one class of shared nodes. */
export interface StageWork {
  /** An adding vector, of which only the stage's copies are read. */
  defect(stage: Stage): Float64Array;
  /** The correction for the true defect, both by rows. */
  solve(stage: Stage, defect: Float64Array): Float64Array;
}

function noTraffic(): Counts {
  return { exchanges: 0, numbers: 0, crossPointNumbers: 0, coarseSolves: 0 };
}

export class Exchange {
  private traffic = noTraffic();

  /** What passes while `work` runs. */
  measure(work: () => void): Counts {
    this.traffic = noTraffic();
    work();
    return { ...this.traffic };
  }

  /** Turns adding vectors into overlapping ones on the selected nodes. They travel together. */
  accumulate(...jobs: [Selection, Float64Array][]): void {
    if (jobs.some(([{ stages }]) => stages.length > 0)) this.traffic.exchanges++;
    for (const [selection, vector] of jobs) {
      for (const stage of selection.stages) {
        this.sum(selection, stage, vector);
        spreadToCopies(...overRanges(stage.pieces), selection.record, selection.sums, 0, vector);
      }
    }
  }

  /** One exchange in stages, each of which sees the corrections that those before made to x. */
  correctInStages(selection: Selection, stages: Stage[], work: StageWork, x: Float64Array): void {
    if (stages.length > 0) this.traffic.exchanges++;
    for (const stage of stages) {
      this.sum(selection, stage, work.defect(stage));
      const correction = work.solve(stage, selection.sums);
      spreadToCopies(...overRanges(stage.pieces), selection.record, correction, 1, x);
    }
  }

  /** A coarse solve is counted as a whole, without what passes inside it. */
  solveCoarse(work: () => void): void {
    const before = { ...this.traffic };
    work();
    this.traffic = { ...before, coarseSolves: before.coarseSolves + 1 };
  }

  private sum({ record, sums }: Selection, stage: Stage, vector: Float64Array): void {
    sumCopies(...overRanges(stage.pieces), record, vector, sums);
    this.traffic.numbers += stage.numbers;
    if (stage.isCrossPoints) this.traffic.crossPointNumbers += stage.numbers;
  }
}
