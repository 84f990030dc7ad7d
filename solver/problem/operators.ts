/** What each operator of an expression computes. Truth values are 1 and 0. */
export const OPERATORS = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  negate: (a: number): number => -a,
  power: Math.pow,
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  /** Takes the sign of the divisor, so that mod(angle, 2 pi) is never negative. */
  mod: (a: number, b: number): number => a - b * Math.floor(a / b),
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  less: (a: number, b: number): number => Number(a < b),
  lessOrEqual: (a: number, b: number): number => Number(a <= b),
  equal: (a: number, b: number): number => Number(a === b),
  and: (a: number, b: number): number => Number(a !== 0 && b !== 0),
  or: (a: number, b: number): number => Number(a !== 0 || b !== 0),
  not: (a: number): number => Number(a === 0),
  if: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  noise,
};

export type Operator = keyof typeof OPERATORS;

/** A number in [0, 1) that depends on two integers alone (MurmurHash3's finaliser, twice). */
export function noise(seed: number, index: number): number {
  return scramble(scramble(seed + 0x3779b9) ^ index) / 2 ** 32;
}

function scramble(integer: number): number {
  let bits = Math.imul(integer ^ (integer >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
