/** Numbers lists of small natural numbers of one length as they come, without making a key of each. */
export class ListNumbering {
  private readonly root: unknown[] = [];
  private count = 0;

  of(digits: ArrayLike<number>): number {
    let node = this.root;
    for (let i = 0; i < digits.length; i++) node = (node[digits[i]] ??= []) as unknown[];
    return (node[0] ??= this.count++) as number;
  }
}
