import { withRoom } from '../../mesh/growth';

/** Numbers lists of small natural numbers of one length as they come, without making a key of each. */
export class ListNumbering {
  /** A tree. Each branch has for each digit the next branch, or 0. */
  private readonly branches: Int32Array[] = [new Int32Array(0)];
  /** By the branch that a list ends in. */
  private readonly numbers = [-1];
  private count = 0;

  of(digits: Int32Array): number {
    const { branches, numbers } = this;
    let branch = 0;
    for (let at = 0; at < digits.length; at++) {
      const next = branches[branch];
      const digit = digits[at];
      branch = (digit < next.length && next[digit]) || this.grow(branch, digit);
    }
    if (numbers[branch] < 0) numbers[branch] = this.count++;
    return numbers[branch];
  }

  private grow(branch: number, digit: number): number {
    const { branches } = this;
    branches[branch] = withRoom(branches[branch], digit + 1);
    branches[branch][digit] = branches.length;
    this.numbers.push(-1);
    return branches.push(new Int32Array(0)) - 1;
  }
}
