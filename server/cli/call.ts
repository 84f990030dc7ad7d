// What goes into a command, and what comes out.

export const EXIT = { done: 0, failed: 1, wrongInput: 2 };

export interface FormatFlags {
  check?: boolean;
}

export interface CheckFlags {
  json?: boolean;
  set?: Record<string, string>;
  gmsh: string;
}

export interface RunFlags extends CheckFlags {
  threads?: number;
  launcher: string;
  python: string;
  workFolder?: string;
}

export interface SolveFlags extends RunFlags {
  vtu?: string;
  matrix?: string;
  csv?: string;
  png?: string;
  html?: string;
  field?: string;
  showMesh?: boolean;
  deformed?: boolean;
  clip?: string;
}
