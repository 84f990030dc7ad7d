// Bounds that keep every walk over a problem quick, and within the stack.

/** Millions of bytes in a problem file, or of characters in the editor. */
export const MAX_MEGABYTES = 10;

/** Brackets, signs and `if`s inside each other. */
export const MAX_NESTING = 150;

/** Operations on top of each other, in the text or once its names are written out. */
export const MAX_HEIGHT = 500;

/** The shapes or conditions that one shape or selector is made of. */
export const MAX_PARTS = 1000;

/** The operations that all calls of the user's functions expand to. */
export const MAX_EXPANSION = 100_000;

/** The solves of all sweeps together. */
export const MAX_SWEEP_CASES = 200;
