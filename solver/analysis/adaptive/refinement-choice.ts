// The values of `adapt { refinement }`: what each needs, and how it cuts cells.
import type { Model } from '../../discretisation/model';
import { bisect } from '../../mesh/refinement/bisection';
import { CELL_SHAPES, isSimplex } from '../../mesh/cell-shapes';
import { refineWithHangingVertices } from '../../mesh/refinement/hanging-refinement';
import { hasCurves, type Mesh, type Refinement } from '../../mesh/mesh';
import { refineRedGreen } from '../../mesh/refinement/red-green';
import { namedShape } from '../../meshing/generators';
import { ProblemError, setTo } from '../../problem/findings';
import type { Problem } from '../../problem/problem';

export type RefinementName = 'auto' | 'bisection' | 'red_green' | 'hanging_nodes' | 'uniform';

/** Makes cell c at least as small as `bisections[c]` bisections would. */
export type Cutter = (mesh: Mesh, bisections: Uint8Array) => Refinement;

/** `periodic` is as for `bisect`. */
export function cutterOf(name: RefinementName, periodic: Int32Array[]): Cutter {
  return (mesh, bisections) => {
    if (name !== 'red_green' && name !== 'hanging_nodes') return bisect(mesh, bisections, periodic);
    const halvings = bisections.map((count) => Math.ceil(count / mesh.dimension));
    return name === 'red_green'
      ? refineRedGreen(mesh, halvings, periodic)
      : refineWithHangingVertices(mesh, halvings);
  };
}

export function refinementOf(problem: Problem): RefinementName {
  const name = (problem.adapt?.settings.refinement?.choice ?? 'auto') as RefinementName;
  refuse(problem, 'conflicting-settings', conflictOf(name, problem));
  return name;
}

/** As asked, or to keep a shape that was asked for and cannot be bisected. */
export function isRefinedUniformly(problem: Problem, name: RefinementName): boolean {
  const shape = namedShape(problem);
  return name === 'uniform' || (name === 'auto' && !!shape && !isSimplex(CELL_SHAPES[shape]));
}

/** What only the meshed body can tell. */
export function requireRefinable({ problem, body, ties, dimension, regions }: Model): void {
  if (problem.adapt?.settings.refinement?.choice !== 'hanging_nodes') return;
  if (regions.some(({ law }) => law.pressure)) {
    refuse(problem, 'unmet-need', 'The nodes of a pressure cannot hang. Use bisection.');
  }
  if (ties.length > 0) {
    refuse(problem, 'unmet-need', 'Nodes cannot hang on periodic faces. Use bisection.');
  }
  if (dimension === 3 && hasCurves(body.mesh)) {
    const message = 'In a solid, hanging_nodes needs all faces to be flat. Use bisection.';
    refuse(problem, 'unmet-need', message);
  }
}

function conflictOf(name: RefinementName, problem: Problem): string | undefined {
  const { dimension, adapt } = problem;
  const { marking, estimator } = adapt?.settings ?? {};
  if (name === 'auto') return undefined;
  if (name === 'uniform') {
    return marking && 'Uniform refinement takes all cells, so there is no marking. Remove one.';
  }
  if (dimension === 1 && name !== 'bisection') return 'An interval is refined by bisection.';
  if (name === 'hanging_nodes') {
    const readsFaces = estimator?.choice === 'residual' || estimator?.choice === 'recovery';
    return readsFaces
      ? `The ${estimator.choice} estimator needs cells that meet face to face. Remove it, or use bisection.`
      : undefined;
  }
  if (name === 'red_green' && dimension !== 2) {
    return 'red_green refines triangles only. Use bisection or hanging_nodes for a solid.';
  }
  const shape = namedShape(problem);
  if (!shape || isSimplex(CELL_SHAPES[shape])) return undefined;
  return `${name} cannot refine a ${shape}. Leave out shape, or set refinement = hanging_nodes.`;
}

function refuse({ adapt }: Problem, code: string, message: string | undefined): void {
  if (!message) return;
  throw new ProblemError(code, message, adapt?.settings.refinement?.source ?? 0, [
    setTo('adapt', 'refinement', 'auto'),
  ]);
}
