// A shell problem, ready for any grid: its laws, and its conditions by where they act.
import { DISPLACEMENTS } from '../../physics/elasticity/declaration';
import { scalarOf } from '../../physics/physics';
import { EDGE_SUPPORTS, type EdgeSupport } from '../../physics/shell/declaration';
import { constant, substituteVariables } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { ProblemError, type SourceId } from '../../problem/findings';
import type { PointCondition, SelectedCondition } from '../../problem/problem';
import { SAME_VALUE, wrapped } from '../surface/first-grid';
import { Interfaces } from './interfaces';
import { kinematicsOf, lawOf, type Kinematics, type Law } from './koiter';
import type { Layout } from './layout';
import {
  vectorFunction,
  type ShellProblem,
  type Surface,
  type VectorFunction,
} from '../surface/surface';

export interface PointLoad {
  point: number[];
  force: number[];
  source: SourceId;
}

export interface PointSupport {
  point: number[];
  /** Along x, y and z, where it is prescribed. */
  displacement: (number | undefined)[];
  source: SourceId;
}

export class ShellModel {
  readonly problem: ShellProblem;
  readonly kinematics: Kinematics;
  /** The displacement that each unknown stands for, at a point. */
  readonly directionsAt: VectorFunction[];
  readonly thickness: Expression;
  /** By material. */
  readonly laws: Law[];
  /** For each patch the last condition on it. */
  readonly edgeConditions = new Map<number, SelectedCondition>();
  readonly interfaces: Interfaces;
  readonly pointLoads: PointLoad[] = [];
  readonly pointSupports: PointSupport[] = [];

  constructor(
    readonly surface: Surface,
    readonly layout: Layout,
  ) {
    const { problem, chart } = surface;
    this.problem = problem;
    this.kinematics = kinematicsOf(chart, surface.speeds);
    this.directionsAt = this.kinematics.directions.map(vectorFunction);
    [this.thickness] = surface.inParameters(problem.shell.thickness.components);
    const sections = problem.materials.map(({ settings }) => {
      const [young, poisson] = surface.inParameters(
        [settings.young, settings.poisson].map((value) => scalarOf(value)),
      );
      return { thickness: this.thickness, young, poisson };
    });
    this.laws = sections.map((section) => lawOf(chart, this.kinematics, section));
    for (const condition of problem.conditions) {
      if (condition.kind === 'at') this.addPointCondition(condition);
      if (condition.kind !== 'on') continue;
      for (const patch of layout.selected[condition.selection].patches) {
        this.edgeConditions.set(patch, condition);
      }
    }
    this.interfaces = new Interfaces(surface, layout, sections, (patch) =>
      this.edgeConditions.has(patch),
    );
  }

  supportOn(patch: number): EdgeSupport | undefined {
    const settings = this.edgeConditions.get(patch)?.settings;
    return settings && EDGE_SUPPORTS.find((name) => settings[name]);
  }

  /** Expressions of the problem's text, in the parameters and the unknowns' derivatives. */
  resolve(expressions: readonly Expression[], material: number, face?: number): Expression[] {
    const fields = material < 0 ? new Map<string, Expression>() : this.laws[material].fields;
    return substituteVariables(this.surface.inParameters(expressions, face), fields);
  }

  /** The point, moved on the lines of the first grid that it all but lies on. */
  snapped(point: readonly number[]): number[] {
    const { surface, layout } = this;
    return wrapped(surface, point).map((value, axis) => {
      const gap = SAME_VALUE * surface.extentOf(axis);
      return layout.grid.lines[axis].find(({ at }) => Math.abs(at - value) <= gap)?.at ?? value;
    });
  }

  /** A point of the text, snapped. It must lie on the shell. */
  pointOnShell(point: readonly number[], source: SourceId): number[] {
    const { surface, layout } = this;
    const snapped = this.snapped(point);
    if (layout.grid.sitesAt(snapped).length > 0) return snapped;
    const { low, high } = surface.domain;
    const ranges = this.problem.shell.parameters.map(
      ({ name }, axis) =>
        `${name} from ${surface.valueOf(axis, low[axis])} to ${surface.valueOf(axis, high[axis])}`,
    );
    const message =
      `${surface.placeOf(point)} is not on the shell. A point on a shell is a pair of its ` +
      `parameters, with ${ranges.join(' and ')}.`;
    throw new ProblemError('point-outside', message, source);
  }

  private addPointCondition({ point: given, settings, source }: PointCondition): void {
    const point = this.pointOnShell(given, source);
    const valuesOf = (components: Expression[]): number[] => {
      const values = vectorFunction(this.surface.inParameters(components))(point);
      if (values.every(Number.isFinite)) return values;
      const message = `This is not a finite number at ${this.surface.placeOf(point)}.`;
      throw new ProblemError('not-finite', message, source);
    };
    if (settings.force)
      this.pointLoads.push({ point, force: valuesOf(settings.force.components), source });

    const displacement = DISPLACEMENTS.map((name) => {
      const components = settings.fixed ? [constant(0)] : settings[name]?.components;
      return components && valuesOf(components)[0];
    });
    if (displacement.every((value) => value === undefined)) return;
    const { grid } = this.layout;
    if (grid.vertexAt(grid.sitesAt(point)[0]) === undefined) {
      const message =
        `A point support needs a vertex of the grid, and ${this.surface.placeOf(point)} is none. ` +
        'Choose cells that fit it, or leave cells out.';
      throw new ProblemError('conflicting-settings', message, source);
    }
    const earlier = this.pointSupports.find((other) => other.point.join() === point.join());
    if (!earlier) this.pointSupports.push({ point, displacement, source });
    else
      earlier.displacement = displacement.map((value, axis) => value ?? earlier.displacement[axis]);
  }
}
