import { isStepFile } from '../formats/file-kinds';
import { hasSlit, primitivesOf } from '../geometry/shapes';
import { ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { Body, MeshingOptions } from './body';
import { fittedBody, fittingOf } from './fitted/fitted-body';
import { requireSuitableGenerator } from './generators';
import { gmshBody } from './gmsh/gmsh-body';
import { cellShapeOf, gridBody } from './grids/grid-body';
import { importedBody } from './imported';
import { lineBody } from './line-body';
import { requireValidShapes } from './valid-shapes';

/** Makes the first mesh, and finds what the selectors take of it. */
export function meshBody(problem: Problem, options: MeshingOptions): Body {
  const { shape } = problem.domain;
  requireValidShapes(problem);
  const files = primitivesOf(shape).filter((part) => part.kind === 'file');
  const meshFile = files.find(({ path }) => !isStepFile(path));
  if (meshFile === shape) return importedBody(problem, meshFile, options);
  if (meshFile) {
    const message = 'A mesh cannot be combined with other shapes. Make it the whole domain.';
    throw new ProblemError('invalid-shape', message, meshFile.source);
  }

  const { cells, generator } = problem.mesh?.settings ?? {};
  if (cells && generator && generator.choice !== 'auto') {
    const message =
      'A grid needs no generator. Remove this setting, or give size in place of cells.';
    throw new ProblemError('unsuitable-mesh', message, generator.source);
  }
  if (problem.dimension === 1) return lineBody(problem, options);
  requireSuitableGenerator(problem, () => files.length === 0 && !!fittingOf(problem));
  if (cells) return gridBody(problem, cells, options);
  if (files.length > 0) return gmshBody(problem, 'A STEP file is meshed by Gmsh', options);
  if (generator?.choice === 'gmsh')
    return gmshBody(problem, 'The mesh is to come from Gmsh', options);

  const fitting = fittingOf(problem);
  if (!fitting) {
    return gmshBody(problem, 'This solid is not layered along an axis, so it needs Gmsh', options);
  }
  const suitsGmsh = cellShapeOf(problem).name === 'tetrahedron' && !hasSlit(shape);
  const byGmsh = (): Body | undefined => (suitsGmsh ? gmshBodyIfAny(problem, options) : undefined);
  if (!fitting.followsSelectors) return byGmsh() ?? fittedBody(fitting, options);
  try {
    return fittedBody(fitting, options);
  } catch (error) {
    // Outlines at different heights may be too close only when they are overlaid.
    const body = error instanceof ProblemError && error.finding.code === 'unmeshable' && byGmsh();
    if (!body) throw error;
    return body;
  }
}

/** For what layers do badly. Without Gmsh their own warning or refusal stands. */
function gmshBodyIfAny(problem: Problem, options: MeshingOptions): Body | undefined {
  try {
    return gmshBody(problem, 'These selectors need Gmsh', options);
  } catch (error) {
    if (error instanceof ProblemError && error.finding.code.startsWith('gmsh-')) return undefined;
    throw error;
  }
}
