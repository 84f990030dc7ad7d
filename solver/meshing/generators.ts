// The generators that serve one kind of body and cell only.
import type { ShapeName } from '../mesh/cell-shapes';
import { ProblemError } from '../problem/findings';
import type { Problem } from '../problem/problem';
import type { SettingValue } from '../problem/settings';

const SPECIAL: Partial<Record<string, { dimension: number; shape: ShapeName; body: string }>> = {
  locally_modified: { dimension: 2, shape: 'triangle', body: 'a plane body' },
  edge_graded: { dimension: 3, shape: 'prism', body: 'a solid that is layered along an axis' },
};

/** The setting, if it names this generator. */
export function generatorNamed(name: string, { mesh }: Problem): SettingValue | undefined {
  return mesh?.settings.generator?.choice === name ? mesh.settings.generator : undefined;
}

/** The shape of cell that the user has asked for, by name or through the generator. */
export function namedShape({ mesh }: Problem): ShapeName | undefined {
  const { shape, generator } = mesh?.settings ?? {};
  return (shape?.choice as ShapeName | undefined) ?? SPECIAL[generator?.choice ?? '']?.shape;
}

/** `isLayered` says whether the domain is a plane shape or a layered solid. */
export function requireSuitableGenerator(problem: Problem, isLayered: () => boolean): void {
  const { generator, shape } = problem.mesh?.settings ?? {};
  const needs = SPECIAL[generator?.choice ?? ''];
  if (!generator || !needs) return;
  if (problem.dimension !== needs.dimension || !isLayered()) {
    const message = `${generator.choice} meshes only ${needs.body}. Remove this setting.`;
    throw new ProblemError('unsuitable-mesh', message, generator.source);
  }
  if (shape && shape.choice !== needs.shape) {
    const message = `${generator.choice} makes ${needs.shape}s. Remove this setting.`;
    throw new ProblemError('unsuitable-mesh', message, shape.source);
  }
}
