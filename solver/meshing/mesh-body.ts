import { primitivesOf } from '../geometry/shapes';
import { ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { Body, MeshingOptions } from './body';
import { fittedBody, fittingOf } from './fitted/fitted-body';
import { gridBody } from './grid-body';
import { requireValidShapes } from './valid-shapes';

/** Makes the first mesh, and finds what the selectors take of it. */
export function meshBody(problem: Problem, options: MeshingOptions): Body {
  const { shape, source } = problem.domain;
  requireValidShapes(problem);
  const cells = problem.mesh?.settings.cells;
  if (cells) return gridBody(problem, cells, options);
  if (primitivesOf(shape).some(({ kind }) => kind === 'file')) {
    throw new ProblemError('not-supported', 'Mesh files cannot be read yet.', source);
  }
  const fitting = fittingOf(problem);
  if (fitting) return fittedBody(fitting, options);
  const message = 'Only solids that are layered along a coordinate axis can be meshed.';
  throw new ProblemError('not-supported', message, source);
}
