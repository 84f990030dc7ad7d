// The two kinds of thing that can be drawn, a meshed body and a shell, behind one face.
import type { Field } from '../drawing/fields';
import { centreOf } from '../drawing/space';
import { cellCount, type Mesh } from '../mesh/mesh';
import type { Body } from '../meshing/body';
import type { Problem } from '../problem/problem';
import type { Box, Model, Plane, Surface } from '../problem/views';
import type { Solution } from '../results/solution';
import type { ShellSolution } from '../shells/reading/solution';
import type { ShellSpace } from '../shells/assembly/space';
import { boundsOf, modelOf, modelWith } from './model';
import { withFieldSampler, withMeshSampler, type FieldSampler, type Sampler } from './sampler';
import { sectionOf } from './section';
import { shellSkinOf } from './shell/mesh';
import { shellParts } from './shell/model';
import { gridSampler, shellFieldSampler } from './shell/sampler';
import { skinOf, type Skin } from './skin';
import { SurfaceBuilder } from './surface-builder';

export interface Scene {
  bounds: Box;
  skinOf(mesh: Mesh): Skin;
  withFirstMesh<View>(work: (sampler: Sampler) => View): View;
  /** `drawn` gives the surface of the first mesh. */
  model(drawn: () => Surface): Model;
  section(skin: Skin, sampler: Sampler, plane: Plane): Surface;
}

/** The solution of one step. */
export interface Snapshot {
  /** About the memory that it takes. */
  bytes: number;
  withField<View>(field: Field, work: (sampler: FieldSampler) => View): View;
}

export function bodyScene(problem: Problem, body: Body): Scene {
  const bounds = boundsOf(body);
  return {
    bounds,
    skinOf: (mesh) => skinOf(mesh, body),
    withFirstMesh: (work) => withMeshSampler(body.mesh, work),
    model: (drawn) => modelOf(problem, body, drawn()),
    section: (skin, sampler, plane) => sectionOf(skin, sampler, bounds, plane),
  };
}

export function bodySnapshot(solution: Solution): Snapshot {
  return {
    bytes: 100 * cellCount(solution.mesh) + 2 * solution.values.byteLength,
    withField: (field, work) => withFieldSampler(solution, field, work),
  };
}

export function shellScene(space: ShellSpace): Scene {
  const { problem, surface, layout } = space.model;
  const bounds = boundsOf(surface);
  return {
    bounds,
    skinOf: shellSkinOf,
    withFirstMesh: (work) => work(gridSampler(space)),
    model: () => modelWith(problem, bounds, layout.regionMaterials, shellParts(space, bounds)),
    // A cut through a surface lays no face bare.
    section: (_skin, { width }) => new SurfaceBuilder(width, centreOf(bounds)).finish(false),
  };
}

export function shellSnapshot(solution: ShellSolution): Snapshot {
  return {
    bytes: 300 * solution.space.grid.cellCount + solution.values.byteLength,
    withField: (field, work) => work(shellFieldSampler(solution, field)),
  };
}
