// The operators of solver/problem/operators.ts, for the kernels.
import { Reals } from '../pointers';
import { exponential, LARGEST_ANGLE, LARGEST_EXPONENT, sine } from './elementary';
import { LANES } from './lanes';

/** In the order of `OPCODES` in solver/discretisation/tapes/tape.ts. */
export enum Opcode {
  Tabulated,
  Interpolate,
  Sum,
  Divide,
  // From here to `If`, those of `computePair`.
  Min,
  Max,
  Mod,
  Abs,
  Floor,
  Ceil,
  Sqrt,
  Less,
  LessOrEqual,
  Equal,
  And,
  Or,
  Not,
  If,
  Power,
  Sign,
  Exp,
  Log,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  Noise,
}

/** Fills a register with what an operator makes of three others, or of as many as it takes. */
export function operate(opcode: Opcode, target: Reals, a: Reals, b: Reals, c: Reals): void {
  if (opcode == Opcode.Divide) {
    for (let lane = 0; lane < LANES; lane += 2) {
      target.setPair(lane, f64x2.div(a.pair(lane), b.pair(lane)));
    }
  } else if (opcode == Opcode.Exp && areWithin(a, LARGEST_EXPONENT)) {
    for (let lane = 0; lane < LANES; lane += 2) target.setPair(lane, exponential(a.pair(lane)));
  } else if ((opcode == Opcode.Sin || opcode == Opcode.Cos) && areWithin(a, LARGEST_ANGLE)) {
    const turns = i64(opcode == Opcode.Cos);
    for (let lane = 0; lane < LANES; lane += 2) target.setPair(lane, sine(a.pair(lane), turns));
  } else if (opcode >= Opcode.Min && opcode <= Opcode.If) {
    for (let lane = 0; lane < LANES; lane += 2) {
      target.setPair(lane, computePair(opcode, a.pair(lane), b.pair(lane), c.pair(lane)));
    }
  } else {
    for (let lane = 0; lane < LANES; lane++) target[lane] = compute(opcode, a[lane], b[lane]);
  }
}

/** False for NaN too. */
function areWithin(values: Reals, size: f64): bool {
  const bound = f64x2.splat(size);
  let all = i64x2.splat(-1);
  for (let lane = 0; lane < LANES; lane += 2) {
    all = v128.and(all, f64x2.le(f64x2.abs(values.pair(lane)), bound));
  }
  return i64x2.all_true(all);
}

/** The operators that SIMD has instructions for. */
function computePair(opcode: Opcode, a: v128, b: v128, c: v128): v128 {
  const zero = f64x2.splat(0);
  switch (opcode) {
    case Opcode.Min:
      return f64x2.min(a, b);
    case Opcode.Max:
      return f64x2.max(a, b);
    case Opcode.Mod:
      return f64x2.sub(a, f64x2.mul(b, f64x2.floor(f64x2.div(a, b))));
    case Opcode.Abs:
      return f64x2.abs(a);
    case Opcode.Floor:
      return f64x2.floor(a);
    case Opcode.Ceil:
      return f64x2.ceil(a);
    case Opcode.Sqrt:
      return f64x2.sqrt(a);
    case Opcode.Less:
      return truth(f64x2.lt(a, b));
    case Opcode.LessOrEqual:
      return truth(f64x2.le(a, b));
    case Opcode.Equal:
      return truth(f64x2.eq(a, b));
    case Opcode.And:
      return truth(v128.and(f64x2.ne(a, zero), f64x2.ne(b, zero)));
    case Opcode.Or:
      return truth(v128.or(f64x2.ne(a, zero), f64x2.ne(b, zero)));
    case Opcode.Not:
      return truth(f64x2.eq(a, zero));
    default:
      return v128.bitselect(b, c, f64x2.ne(a, zero));
  }
}

function compute(opcode: Opcode, a: f64, b: f64): f64 {
  switch (opcode) {
    case Opcode.Power:
      return Math.pow(a, b);
    case Opcode.Sign:
      return Math.sign(a);
    case Opcode.Exp:
      return Math.exp(a);
    case Opcode.Log:
      return Math.log(a);
    case Opcode.Sin:
      return Math.sin(a);
    case Opcode.Cos:
      return Math.cos(a);
    case Opcode.Tan:
      return Math.tan(a);
    case Opcode.Asin:
      return Math.asin(a);
    case Opcode.Acos:
      return Math.acos(a);
    case Opcode.Atan:
      return Math.atan(a);
    case Opcode.Atan2:
      return Math.atan2(a, b);
    case Opcode.Sinh:
      return Math.sinh(a);
    case Opcode.Cosh:
      return Math.cosh(a);
    case Opcode.Tanh:
      return Math.tanh(a);
    case Opcode.Noise:
      return noise(a, b);
    default:
      return unreachable();
  }
}

/** 1 where a comparison holds, or else 0. */
function truth(holds: v128): v128 {
  return v128.and(holds, f64x2.splat(1));
}

function noise(seed: f64, index: f64): f64 {
  const bits = scramble(scramble(((seed as i64) + 0x3779b9) as u32) ^ (index as i64 as u32));
  return (bits as f64) / 4294967296.0;
}

function scramble(integer: u32): u32 {
  let bits = (integer ^ (integer >>> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
  return bits ^ (bits >>> 16);
}
