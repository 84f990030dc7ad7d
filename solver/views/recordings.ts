// The recorded runs of one process.
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import type { AnalysisRequest, ViewCall, ViewResponse } from '../problem/events';
import { NoView, Recording } from './recording';

type Recorder = Pick<Recording, 'meshed' | 'solved' | 'shellMeshed' | 'shellSolved'>;

const MOST_BYTES = 600e6;

export class Recordings {
  /** Oldest first. */
  private readonly byRun = new Map<number, Recording>();

  constructor(private readonly mostBytes = MOST_BYTES) {}

  /** An observer for the analysis, if it is to be recorded. */
  record({ id, problem, options }: AnalysisRequest): Recorder | undefined {
    if (!options.record) return undefined;
    this.byRun.set(id, new Recording(problem));
    return {
      meshed: (body) => this.byRun.get(id)?.meshed(body),
      solved: (solution) => {
        this.byRun.get(id)?.solved(solution);
        this.makeRoom();
      },
      shellMeshed: (space) => this.byRun.get(id)?.shellMeshed(space),
      shellSolved: (solution) => {
        this.byRun.get(id)?.shellSolved(solution);
        this.makeRoom();
      },
    };
  }

  forget(run: number): void {
    this.byRun.delete(run);
  }

  /** Never throws, since a fault in a picture must not end a solve that shares the process. */
  answer({ id, run, view: request, file }: ViewCall): ViewResponse {
    try {
      const view = this.byRun.get(run)?.view(request);
      if (view === undefined) throw new NoView('These results are no longer kept.');
      if (file === undefined) return { id, view };
      writeFileSync(file, serialize(view));
      return { id };
    } catch (error) {
      const { message } = error as Error;
      return { id, refusal: error instanceof NoView ? message : `The picture failed: ${message}` };
    }
  }

  /** Intermediate steps go first, then the results of older runs. The newest result stays. */
  private makeRoom(): void {
    const recordings = [...this.byRun.values()];
    const dropOne = (): boolean =>
      recordings.some((recording) => recording.dropSolution(false)) ||
      recordings.slice(0, -1).some((recording) => recording.dropSolution(true));
    const bytes = (): number => recordings.reduce((sum, recording) => sum + recording.bytes, 0);
    while (bytes() > this.mostBytes) if (!dropOne()) return;
  }
}
