// Moves the numbers of a batch's vertices or nodes into registers, a cell to a lane.
import { Integers, Reals } from '../pointers';
import { LANES, register } from './lanes';

/**
 * Two lanes at a time, from the `perCell` items that each of `count` cells lists. Component c of
 * item i goes to register `c * perCell + i`. Spare lanes repeat the last cell.
 */
export function gather(
  slots: Reals,
  source: Reals,
  components: i32,
  lists: Integers,
  perCell: i32,
  cells: Integers,
  count: i32,
): void {
  if (components == 0) return;
  for (let lane = 0; lane < LANES; lane += 2) {
    const even = lists.from(cells[min(lane, count - 1)] * perCell);
    const odd = lists.from(cells[min(lane + 1, count - 1)] * perCell);
    const targets = slots.from(lane);
    // With a constant count of components, the compiler drops the tests and the products.
    if (components == 1) TwoCells.gather(targets, source, 1, even, odd, perCell);
    else if (components == 2) TwoCells.gather(targets, source, 2, even, odd, perCell);
    else if (components == 3) TwoCells.gather(targets, source, 3, even, odd, perCell);
    else TwoCells.gather(targets, source, components, even, odd, perCell);
  }
}

/** A class, since only a method can be marked to be inlined. */
class TwoCells {
  @inline static gather(
    targets: Reals,
    source: Reals,
    components: i32,
    even: Integers,
    odd: Integers,
    perCell: i32,
  ): void {
    const step = perCell * LANES;
    for (let item = 0; item < perCell; item++) {
      const left = source.from(even[item] * components);
      const right = source.from(odd[item] * components);
      const target = register(targets, item);
      target.setPair(0, left.pairWith(right));
      if (components > 1) target.setPair(step, left.from(1).pairWith(right.from(1)));
      if (components > 2) target.setPair(2 * step, left.from(2).pairWith(right.from(2)));
      for (let more = 3; components > 3 && more < components; more++) {
        target.setPair(more * step, left.from(more).pairWith(right.from(more)));
      }
    }
  }
}
