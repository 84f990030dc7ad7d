import type { Discretisation } from '../../discretisation/discretisation';
import { forEachNodeAt } from '../../discretisation/supports/support-nodes';
import { PointTable } from '../../elements/point-table';
import { nodePosition } from '../../elements/space';
import { splitSupports } from '../../results/reactions';
import type { Blowup } from './blowup';

/** The flux beside a jump goes like 1/r, and cancels only against the other side. */
export function reactionAtJump(
  discretisation: Discretisation,
  selection: number,
): Blowup | undefined {
  const { model, space, constraints } = discretisation;
  if (constraints.jumps.length === 0) return undefined;
  const { asked, others } = splitSupports(discretisation, model.body.selected[selection]);
  const [inside, outside] = [asked, others].map((supports) => {
    const table = new PointTable<true>(1e-12 * model.size);
    for (const support of supports) {
      forEachNodeAt(model, space, support, (cell, local) =>
        table.add(nodePosition(space, cell, local), true),
      );
    }
    return table;
  });
  const jump = constraints.jumps.find(({ position }) =>
    [inside, outside].every((table) => table.near(position).length > 0),
  );
  const growth =
    'the prescribed value jumps, and the flow from one side to the other grows like log(1/h)';
  return jump && { position: jump.position, growth, cause: 'jump' };
}
