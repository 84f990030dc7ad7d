// The body of a mesh file.
import { basename } from 'node:path';
import { FileFault } from '../formats/faults';
import { type MeshFile, readMeshFile } from '../formats/mesh-file';
import { primitivesOf } from '../geometry/shapes';
import { type Finding, ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { Selector } from '../problem/selectors';
import type { Shape } from '../problem/shapes';
import type { Body, MeshingOptions } from './body';
import { FileGroups } from './file-groups';
import { selectByCentroid } from './selection/by-centroid';
import { admitRefined, refineAsAsked } from './uniform';

export type FileShape = Extract<Shape, { kind: 'file' }>;

export function importedBody(problem: Problem, shape: FileShape, options: MeshingOptions): Body {
  const name = basename(shape.path);
  const admit = (cells: number): void => admitRefined(problem, cells, options);
  const file = explainingFaults(shape, () => readMeshFile(shape.path, shape.scale, admit));
  requireFit(problem, file, shape);

  const groups = new FileGroups(file, name);
  const unresolved = new Set<number>();
  const selections = problem.selections.map((selection) => ({
    ...selection,
    selector: replaceAtoms(selection.selector, (atom) => {
      if (atom.kind !== 'group') return fileAsDomain(atom, shape);
      const resolved = groups.resolve(atom, selection.use);
      if (!resolved) unresolved.add(selection.source);
      return resolved ?? { kind: 'not', operand: { kind: 'domain' } };
    }),
  }));
  const mesh = refineAsAsked(problem, file.mesh, options);
  const body = selectByCentroid(
    { ...problem, selections },
    { mesh, innerPatches: file.innerPatches, groups: groups.members },
  );

  const warnings = file.warnings.map((warning): Finding => ({
    severity: 'warning',
    code: 'mesh-file-doubtful',
    message: `In ${name}, ${warning}`,
    source: shape.source,
  }));
  // One selector may be used many times, and a wrong name explains whatever it leaves empty.
  const named = new Map(groups.findings.map((finding) => [finding.source, finding]));
  const others = body.findings.filter(
    ({ source, code }) =>
      !unresolved.has(source) && !(unresolved.size > 0 && code === 'missing-material'),
  );
  return {
    ...body,
    findings: [...warnings, ...named.values(), ...others],
    groups: file.groups.map(({ name, number, dimension }) => ({ name, number, dimension })),
  };
}

/** Puts a fault of the file on the line that names it. */
export function explainingFaults<T>({ path, source }: FileShape, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    throw new ProblemError(error.code, `Cannot use ${basename(path)}: ${error.message}`, source);
  }
}

export function replaceAtoms(selector: Selector, replace: (atom: Selector) => Selector): Selector {
  if (selector.kind === 'not')
    return { ...selector, operand: replaceAtoms(selector.operand, replace) };
  if (selector.kind !== 'and' && selector.kind !== 'or') return replace(selector);
  const [left, right] = [selector.left, selector.right].map((part) => replaceAtoms(part, replace));
  return { ...selector, left, right };
}

/** Nothing tells whether a point lies in a file, unless that file is the whole body. */
export function fileAsDomain(atom: Selector, domain: Shape): Selector {
  if (atom.kind !== 'shape') return atom;
  const file = primitivesOf(atom.shape).find((part) => part.kind === 'file');
  if (!file) return atom;
  if (file === atom.shape && domain.kind === 'file' && file.path === domain.path) {
    return { kind: 'domain' };
  }
  const message =
    'A file can select only if it is the whole domain. Select by groups, coordinates or other ' +
    "shapes, and join those with 'and', 'or' and 'not'.";
  throw new ProblemError('invalid-shape', message, atom.shape.source);
}

function requireFit(problem: Problem, { mesh }: MeshFile, { path, source }: FileShape): void {
  const name = basename(path);
  if (mesh.dimension !== problem.dimension) {
    const [given, wanted] = mesh.dimension === 2 ? ['plane', 'solid'] : ['solid', 'plane'];
    const message = `${name} holds a ${given} mesh, but the problem is ${wanted}.`;
    throw new ProblemError('unsuitable-mesh', message, source);
  }
  const { size, cells, shape, generator } = problem.mesh?.settings ?? {};
  const remesher = size ?? cells ?? (generator?.choice === 'auto' ? undefined : generator);
  if (remesher) {
    const message =
      `The first mesh is that of ${name}, so this setting cannot shape it. ` +
      'Remove it, and use refine or adapt for a finer mesh.';
    throw new ProblemError('unsuitable-mesh', message, remesher.source);
  }
  const shapes = mesh.blocks.map((block) => block.shape.name);
  if (shape && shapes.some((own) => own !== shape.choice)) {
    const message = `${name} has ${shapes.join(' and ')} cells, which stay as they are. Remove this setting.`;
    throw new ProblemError('unsuitable-mesh', message, shape.source);
  }
}
