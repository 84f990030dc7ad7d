import type { Selector } from '../../problem/selectors';
import type { Scene } from './places';
import { type Test, testOf } from './tests';

export function alternativesOf(selector: Selector): Selector[] {
  return selector.kind === 'or'
    ? [selector.left, selector.right].flatMap(alternativesOf)
    : [selector];
}

/** Watches which of the parts that `or` joins have taken something. The others are likely slips. */
export class Alternatives {
  /** The tests of those that have taken nothing so far, by their place in the selector. */
  readonly idle: Map<number, Test>;

  constructor(selector: Selector, scene: Scene) {
    const all = alternativesOf(selector);
    this.idle = new Map(
      all.length > 1 ? all.map((part, place) => [place, testOf(part, scene)]) : [],
    );
  }

  /** To be told of everything that the whole selector takes. */
  note(isTakenBy: (test: Test) => boolean): void {
    for (const [place, test] of this.idle) if (isTakenBy(test)) this.idle.delete(place);
  }
}
