// The types of the API. The package ships this file's declarations, so it imports nothing.

/** A problem file, or a text that stands for one. */
export type Input = { file: string; text?: string } | { file?: string; text: string };

export interface CheckOptions {
  /** Other values for `let`s, each as it would be written: `{ radius: '12 mm' }`. */
  set?: Record<string, string>;
  /** The Gmsh to mesh general solids with. By default it is looked for on PATH. */
  gmsh?: string;
  /** Ends the work, with the outcome `cancelled`. */
  signal?: AbortSignal;
}

export interface SolveOptions extends CheckOptions {
  threads?: number;
  /** For `engine = petsc`. By default `mpirun`, `python3` and the temporary folder. */
  cluster?: { launcher?: string; python?: string; folder?: string };
}

/** Lines and columns count from 1. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'information';
  code: string;
  message: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface CheckResult {
  /** There is no error. */
  passed: boolean;
  diagnostics: Diagnostic[];
}

export interface Report {
  /** An array for a vector. */
  value: number | number[];
  unit: string;
  /** The half-width of the error bar, or null where none is known. */
  error: number | null;
  verdict: 'converged' | 'unresolved' | 'singular';
}

/** The solve on one mesh. `residuals`, `estimate` and `trueError` are relative. */
export interface Step {
  unknowns: number;
  elements: number;
  iterations: number;
  residuals: number[];
  energy: number;
  estimate: number;
  trueError?: number;
}

export interface Case {
  outcome: 'ok' | 'inaccurate' | 'failed' | 'invalid' | 'cancelled';
  solver: { method: string; preconditioner: string; reason: string } | null;
  steps: Step[];
  /** Empty unless the solve ran to its end. */
  reports: Record<string, Report>;
  expectations: { line: number; passed: boolean }[];
  seconds: Record<'mesh' | 'assemble' | 'setup' | 'solve' | 'estimate' | 'total', number>;
}

/** What `lamella solve --json` prints. */
export interface SolveResult extends Case {
  format: 1;
  diagnostics: Diagnostic[];
  sweep?: {
    parameters: { name: string; unit: string }[];
    cases: (Case & { values: Record<string, number> })[];
  };
}
