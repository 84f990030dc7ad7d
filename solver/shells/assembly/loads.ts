// The work of a shell's loads on each basis function.
import { dotProduct } from '../../elements/small-matrices';
import { scalarOf } from '../../physics/physics';
import { constant, dot, product, sum } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import type { SelectedCondition } from '../../problem/problem';
import { scaled, type Vector } from '../surface/chart';
import { basisOnCell } from './elements';
import type { PointLoad, ShellModel } from '../model/model';
import { integrate, measureOn, ruleOn, sample, zonesOfSides, type Zone } from './sampling';
import type { ShellSpace } from './space';

export function assembleLoad(space: ShellSpace): Float64Array {
  const { model } = space;
  const load = new Float64Array(space.size);
  for (const condition of model.problem.conditions) {
    if (condition.kind === 'on') addEdgeLoad(space, condition, load);
    if (condition.kind !== 'in') continue;
    const cells = space.cellsIn(model.layout.selected[condition.selection].regions);
    addSpreadLoad(space, { cells }, (material) => areaForce(model, condition, material), load);
  }
  for (const pointLoad of model.pointLoads) addPointLoad(space, pointLoad, load);
  return load;
}

function areaForce(model: ShellModel, { settings }: SelectedCondition, material: number): Vector {
  const mass = product(
    scalarOf(model.problem.materials[material].settings.density),
    model.thickness,
  );
  return model.surface.chart.normal.map((normal, axis) =>
    sum(
      settings.force?.components[axis] ?? 0,
      product(scalarOf(settings.pressure), normal),
      product(mass, settings.gravity?.components[axis] ?? 0),
    ),
  );
}

/** The total is spread over the edges that no later condition takes. */
function addEdgeLoad(space: ShellSpace, condition: SelectedCondition, load: Float64Array): void {
  const { force } = condition.settings;
  if (!force) return;
  const sides = space.sidesWhere((patch) => space.model.edgeConditions.get(patch) === condition);
  const zones = zonesOfSides(sides);
  const perLength = scaled(1 / integrate({ space }, constant(1), zones), force.components);
  for (const zone of zones) addSpreadLoad(space, zone, () => perLength, load);
}

function addSpreadLoad(
  space: ShellSpace,
  zone: Zone,
  forceIn: (material: number) => Vector,
  load: Float64Array,
): void {
  const { model, grid, element } = space;
  const { points, weights } = ruleOn(zone);
  const works = (material: number): Expression[] => {
    const force = scaled(measureOn(model, zone), forceIn(material));
    return model.kinematics.directions.map((direction) => dot(force, direction));
  };
  const samples = sample({ space }, works, zone, points);
  const basis = points.map((point, at) =>
    element.basis([0, 0], point).map((value) => value * weights[at]),
  );
  zone.cells.forEach((cell, index) => {
    const [first, second] = grid.widthsOf(cell);
    const factors = [1, first, second, first * second];
    space.nodesOf(cell).forEach((node, local) => {
      for (let point = 0, at = 3 * index * points.length; point < points.length; point++) {
        const weight = factors[local >> 2] * basis[point][local];
        for (let component = 0; component < 3; component++) {
          load[3 * node + component] += weight * samples[at++];
        }
      }
    });
  });
}

/** On a slit the two banks share it. */
function addPointLoad(space: ShellSpace, { point, force }: PointLoad, load: Float64Array): void {
  const { model, grid, element } = space;
  const sites = grid.sitesAt(point);
  const works = model.directionsAt.map(
    (direction) => dotProduct(force, direction(point)) / sites.length,
  );
  for (const { cell, local } of sites) {
    const basis = basisOnCell(element, [0, 0], local, grid.widthsOf(cell));
    space.nodesOf(cell).forEach((node, index) => {
      works.forEach((work, component) => (load[3 * node + component] += basis[index] * work));
    });
  }
}
