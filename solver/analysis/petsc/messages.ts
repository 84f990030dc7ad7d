// What passes between the solver, the keeper and the driver: a line for each command and reply.

/** Tells a reply from whatever else the launcher or the ranks print. */
export const MARK = '@lamella ';
export const HEARTBEAT_MILLISECONDS = 1000;

/** The keeper's one argument, as JSON. */
export interface Launch {
  /** The launcher with its arguments, then the Python. */
  words: string[];
  /** In which the keeper makes a folder of its own. */
  parent: string;
}

export interface Measures {
  residualNorm: number;
  /** r · B r */
  weight: number;
}

/** The driver's answers, by command. */
export interface Answers {
  load: { preconditioner: string };
  start: Measures;
  step: Measures & { length: number; carried: number };
  fetch: object;
  precondition: object;
}

export interface Replies extends Answers {
  folder: { folder: string };
  ready: { ranks: number; version: string };
}

export interface Fault {
  kind: 'no-folder' | 'no-program' | 'missing' | 'failed' | 'exited';
  cause: string;
}
