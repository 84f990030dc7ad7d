import { boxAround, sizeOf } from '../geometry/box';
import { selfContact } from '../geometry/polygons';
import { primitivesOf } from '../geometry/shapes';
import { ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { Shape } from '../problem/shapes';
import { formatPoint } from '../problem/wording';
import { atomsOf } from './selection/tests';

/** Throws for a polygon, in the domain or a selector, that has no clear inside. */
export function requireValidShapes(problem: Problem): void {
  const check = (shape: Shape): void => {
    for (const part of primitivesOf(shape)) {
      if (part.kind === 'extrusion') check(part.section);
      if (part.kind !== 'polygon') continue;
      const contact = selfContact(part.corners);
      if (!contact) continue;
      const place = formatPoint(contact, problem.lengthUnit, sizeOf(boxAround(part.corners)));
      const message =
        `The outline of this polygon crosses or touches itself at ${place}. ` +
        'List the corners in their order around it, or join several polygons with +.';
      throw new ProblemError('invalid-shape', message, part.source);
    }
  };
  const atoms = problem.selections.flatMap(({ selector }) => atomsOf(selector));
  const named = atoms.flatMap((atom) => (atom.kind === 'shape' ? [atom.shape] : []));
  new Set([problem.domain.shape, ...named]).forEach(check);
}
