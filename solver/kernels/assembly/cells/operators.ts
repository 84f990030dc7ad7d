// The operators of solver/problem/operators.ts, for the kernels.

/** In the order of `OPCODES` in solver/discretisation/tape.ts. */
export enum Opcode {
  Tabulated,
  Interpolate,
  Sum,
  Divide,
  Power,
  Min,
  Max,
  Mod,
  Abs,
  Sign,
  Floor,
  Ceil,
  Sqrt,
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
  Less,
  LessOrEqual,
  Equal,
  And,
  Or,
  Not,
  If,
  Noise,
}

/** The operators that have no SIMD loop of their own. */
export function compute(opcode: Opcode, a: f64, b: f64, c: f64): f64 {
  switch (opcode) {
    case Opcode.Power:
      return Math.pow(a, b);
    case Opcode.Min:
      return Math.min(a, b);
    case Opcode.Max:
      return Math.max(a, b);
    case Opcode.Mod:
      return a - b * Math.floor(a / b);
    case Opcode.Abs:
      return Math.abs(a);
    case Opcode.Sign:
      return Math.sign(a);
    case Opcode.Floor:
      return Math.floor(a);
    case Opcode.Ceil:
      return Math.ceil(a);
    case Opcode.Sqrt:
      return Math.sqrt(a);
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
    case Opcode.Less:
      return truth(a < b);
    case Opcode.LessOrEqual:
      return truth(a <= b);
    case Opcode.Equal:
      return truth(a === b);
    case Opcode.And:
      return truth(a !== 0 && b !== 0);
    case Opcode.Or:
      return truth(a !== 0 || b !== 0);
    case Opcode.Not:
      return truth(a === 0);
    case Opcode.If:
      return a !== 0 ? b : c;
    case Opcode.Noise:
      return noise(a, b);
    default:
      return unreachable();
  }
}

function truth(holds: bool): f64 {
  return holds ? 1 : 0;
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
