// Typed addresses in the shared memory. They index like arrays and cost nothing.

@unmanaged
export class Reals {
  [key: number]: f64;

  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(this.address(index));
  }

  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(this.address(index), value);
  }

  /** Tests the bits, which keeps the floating point units free. -0 does not count. */
  @inline isZero(index: i32): bool {
    return load<i64>(this.address(index)) == 0;
  }

  /** The entries at `index` and `index + 1`. */
  @inline pair(index: i32): v128 {
    return v128.load(this.address(index));
  }

  @inline setPair(index: i32, value: v128): void {
    v128.store(this.address(index), value);
  }

  /** The first entry of this array and that of another. */
  @inline pairWith(other: Reals): v128 {
    return v128.load64_lane(other.address(0), v128.load64_zero(this.address(0)), 1);
  }

  /** The entry at `index`, twice. */
  @inline splat(index: i32): v128 {
    return v128.load64_splat(this.address(index));
  }

  /** The same array, starting at `index`. */
  @inline from(index: i32): Reals {
    return changetype<Reals>(this.address(index));
  }

  @inline address(index: i32): usize {
    return changetype<usize>(this) + ((index as usize) << 3);
  }
}

@unmanaged
export class Integers {
  [key: number]: i32;

  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(this.address(index));
  }

  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(this.address(index), value);
  }

  /** The four entries from `index` on. */
  @inline quad(index: i32): v128 {
    return v128.load(this.address(index));
  }

  /** The same array, starting at `index`. */
  @inline from(index: i32): Integers {
    return changetype<Integers>(this.address(index));
  }

  @inline address(index: i32): usize {
    return changetype<usize>(this) + ((index as usize) << 2);
  }
}
