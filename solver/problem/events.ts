// What passes between the solver process and whoever started it.
import type { Finding } from './findings';
import type { Problem } from './problem';
import type { ViewRequest, Views } from './views';

/** Choices of the user or the host. None of them can come from a problem file. */
export interface RunOptions {
  threads?: number;
  /** The Gmsh program, by name or path. Absent: no program may be run. */
  gmsh?: string;
  /** How to start PETSc. Absent: no program may be run. */
  cluster?: ClusterOptions;
  /** Spares the work of provisional results, for a caller that does not show them. */
  finalOnly?: boolean;
  /** Keep the meshes and solutions for views, until the run is forgotten. */
  record?: boolean;
  /** Files to write after a successful solve. */
  exports?: { vtu?: string; matrix?: string };
}

export interface ClusterOptions {
  /** A program with its arguments, such as `mpirun -n 8`. Empty: one rank, started directly. */
  launcher: string;
  python: string;
  /** One that all nodes share. Empty or absent: the temporary folder. */
  folder?: string;
}

export interface AnalysisRequest {
  kind: 'inspect' | 'solve';
  id: number;
  problem: Problem;
  options: RunOptions;
}

/** Answered by one `ViewResponse`, also while an analysis is running. */
export interface ViewCall {
  kind: 'view';
  id: number;
  /** The id of a recorded analysis. */
  run: number;
  view: ViewRequest;
  /** Where to write the view, by `v8.serialize`, instead of sending it. */
  file?: string;
}

export type Request =
  AnalysisRequest | ViewCall | { kind: 'cancel'; id: number } | { kind: 'forget'; id: number };

export interface ViewResponse {
  id: number;
  view?: Views[keyof Views];
  /** Why there is no view. */
  refusal?: string;
}

export interface Response {
  id: number;
  event: SolverEvent;
  /** With `done`: the size of the process. */
  residentBytes?: number;
}

/** Every request ends with `done`. Steps count from 0. */
export type SolverEvent =
  | { kind: 'finding'; finding: Finding }
  | { kind: 'inspected'; inspection: Inspection }
  | { kind: 'phase'; step: number; phase: Phase; unknowns?: number }
  | { kind: 'solver'; solver: SolverChoice }
  /** The relative residual. Iteration 0 is the start, and begins the step's list afresh. */
  | { kind: 'iteration'; step: number; iteration: number; residual: number }
  /** After each Newton step: all so far on the mesh at hand. */
  | { kind: 'newton'; newton: NewtonProgress }
  | { kind: 'step'; step: Step }
  /** Provisional results follow adaptive steps. A failed solve has no final ones. */
  | { kind: 'results'; results: Results; final: boolean }
  | { kind: 'compared'; comparison: Comparison }
  | { kind: 'done'; outcome: Outcome; seconds: Seconds };

/**
 * `ok` covers a missed `expect`, which is a finding. `invalid`: the problem is wrong.
 * `inaccurate`: there are results, short of the accuracy asked for. `failed`: there are none.
 */
export type Outcome = 'ok' | 'invalid' | 'inaccurate' | 'failed' | 'cancelled';

export type Phase = 'mesh' | 'assemble' | 'setup' | 'solve' | 'estimate';

export type Seconds = Record<Phase | 'total', number>;

export function noSeconds(): Seconds {
  return { mesh: 0, assemble: 0, setup: 0, solve: 0, estimate: 0, total: 0 };
}

export interface Inspection {
  /** Of the first solve, as predicted. */
  elements: number;
  unknowns: number;
  order: number;
  /** The relative error that refinement aims at. Absent on a fixed mesh. */
  accuracy?: number;
  /** Of an imported mesh. Each has a name, a number or both. */
  groups?: { name?: string; number?: number; dimension: number }[];
}

export interface SolverChoice {
  method: string;
  preconditioner: string;
  reason: string;
  /** Finest first. */
  levels: LevelSummary[];
  /** Only on subdomains. */
  traffic?: Traffic;
}

/** What passes between subdomains each time the preconditioner is applied, coarse solves aside. */
export interface Traffic {
  subdomains: number;
  /** How often the owners of shared nodes sum their values. */
  exchanges: number;
  numbers: number;
  /** Those of the numbers that belong to cross-points. */
  crossPointNumbers: number;
  coarseSolves: number;
}

export interface LevelSummary {
  description: string;
  unknowns: number;
  nonzeros: number;
}

export interface Step {
  unknowns: number;
  elements: number;
  iterations: number;
  /** The mean count of an iteration that runs inside each of those. */
  innerIterations?: number;
  /** Relative, from the start to the last iteration. */
  residuals: number[];
  energy: number;
  /** Relative, in the energy norm, as is `trueError`. */
  estimate: number;
  trueError?: number;
  /** For a nonlinear problem. `iterations` is then the sum over its steps. */
  newton?: NewtonProgress;
}

export interface NewtonProgress {
  /** Relative to the loads: at the start, and after each step. */
  defects: number[];
  /** For each step, the share of it that was taken, and the iterations of its linear solve. */
  dampings: number[];
  iterations: number[];
  /** The numbers of steps on the coarser meshes of `refine` or `cells`, coarsest first. */
  coarser: number[];
}

export interface Results {
  /** In the order of `Problem.reports` and `Problem.expectations`. */
  reports: ReportResult[];
  expectations: ExpectationResult[];
}

export type Verdict = 'converged' | 'unresolved' | 'singular';

export interface ReportResult {
  /** In the report's unit. */
  components: number[];
  /** The half-width of the error bar, or null where none is known. */
  error: number | null;
  verdict: Verdict;
}

export interface ExpectationResult {
  /** Never true for a solve that missed its accuracy. */
  passed: boolean;
  /** The values behind the result, such as `peak = 252.5 MPa, 0.01 % off`. */
  detail: string;
}

/** One preconditioner of a `compare`, run from a zero start on the last system. */
export interface Comparison {
  /** Its index in `Problem.compare.candidates`. */
  candidate: number;
  name: string;
  converged: boolean;
  iterations: number;
  /** Of a preconditioner that iterates by itself, in all. */
  innerIterations?: number;
  residuals: number[];
  traffic?: Traffic;
  setupSeconds: number;
  solveSeconds: number;
}
