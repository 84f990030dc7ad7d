// Reads expressions of the coordinates, the parameters and the fields off a shell.
import { sampleCells } from '../../discretisation/integration/cell-loop';
import type { LoopTape } from '../../discretisation/integration/cell-loop';
import { quadratureRule, type Rule } from '../../elements/quadrature';
import { withArena } from '../../kernels/arena';
import { sumOfEntries } from '../../linalg/vectors';
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { norm, product } from '../../problem/algebra';
import { evaluator, type Evaluator } from '../../problem/evaluate';
import { PARAMETERS, type Expression } from '../../problem/expression';
import { basisOnCell } from './elements';
import { FACES, isOnFace, type Site } from '../surface/grid';
import { DERIVATIVES, JETS } from '../model/koiter';
import type { ShellModel } from '../model/model';
import { CELL_RULE, loopOver, programOf, WIDTHS } from './programs';
import type { ShellField, ShellSpace } from './space';

/** Whole cells, or the same face of each. */
export interface Zone {
  cells: readonly number[];
  face?: number;
}

/** The same in all materials, or else made for each. */
export type Wanted = readonly Expression[] | ((material: number) => Expression[]);

const CELLS_PER_CHUNK = 256;

const programs = new WeakMap<ShellModel, WeakMap<object, Map<string, LoopTape>>>();

export function liesIn({ cells, face }: Zone, { cell, local }: Site): boolean {
  return isOnFace(local, face) && cells.includes(cell);
}

export function zonesOfSides(sides: readonly number[]): Zone[] {
  return FACES.map((_, face) => ({
    face,
    cells: sides.filter((side) => (side & 3) === face).map((side) => side >> 2),
  })).filter(({ cells }) => cells.length > 0);
}

/** It is compiled once for as long as `wanted` is the same object. */
export function programFor(
  { model, element }: ShellSpace,
  wanted: Wanted,
  points: number[][],
  material: number,
  face?: number,
): LoopTape {
  const ofModel = programs.get(model) ?? new WeakMap<object, Map<string, LoopTape>>();
  const known = ofModel.get(wanted) ?? new Map<string, LoopTape>();
  programs.set(model, ofModel.set(wanted, known));
  const key = `${element.name} ${material} ${face} ${points.join(' ')}`;
  let program = known.get(key);
  if (!program) {
    const expressions = typeof wanted === 'function' ? wanted(material) : wanted;
    program = programOf(element, model.resolve(expressions, material, face), points);
    known.set(key, program);
  }
  return program;
}

/** Each expression at each point of each cell, the first varying fastest. */
export function sample(
  { space, values }: ShellField,
  wanted: Wanted,
  { cells, face }: Zone,
  points: number[][],
): Float64Array {
  return withArena((arena) => {
    const shared = values ? arena.copyOfReals(values) : 0;
    let result: Float64Array | undefined;
    for (const material of new Set(space.model.layout.regionMaterials)) {
      const positions = [...cells.keys()].filter((at) => space.materialOf(cells[at]) === material);
      if (positions.length === 0) continue;
      const program = programFor(space, wanted, points, material, face);
      const stride = points.length * program.outputCount;
      const own = arena.reals(positions.length * stride);
      const loop = loopOver(
        space,
        positions.map((at) => cells[at]),
        program,
        0,
        arena,
      );
      sampleCells(positions.length, CELLS_PER_CHUNK, loop, shared, own);
      if (positions.length === cells.length) return own.slice();
      result ??= new Float64Array(cells.length * stride);
      for (const [index, at] of positions.entries()) {
        result.set(own.subarray(index * stride, (index + 1) * stride), at * stride);
      }
    }
    return result ?? new Float64Array(0);
  });
}

export function ruleOn({ face }: Zone): Rule {
  return face === undefined ? CELL_RULE : quadratureRule(QUADRILATERAL, 7, face);
}

/** The area of a cell or the length of a face, as a density over the reference shape. */
export function measureOn({ surface: { chart } }: ShellModel, { face }: Zone): Expression {
  if (face === undefined) return product(chart.area, ...WIDTHS);
  const along = 1 - FACES[face].axis;
  return product(norm(chart.tangents[along]), WIDTHS[along]);
}

/** For each cell, the sum of its samples times the weights. */
export function weightedSums(samples: Float64Array, weights: number[]): Float64Array {
  const sums = new Float64Array(samples.length / weights.length);
  for (let index = 0; index < samples.length; index++) {
    sums[Math.floor(index / weights.length)] += weights[index % weights.length] * samples[index];
  }
  return sums;
}

export function integrate(field: ShellField, integrand: Expression, zones: Zone[]): number {
  return zones.reduce((sum, zone) => {
    const { points, weights } = ruleOn(zone);
    const weighted = product(integrand, measureOn(field.space.model, zone));
    return sum + sumOfEntries(weightedSums(sample(field, [weighted], zone, points), weights));
  }, 0);
}

/** For single points, which a tape would have to be compiled for. */
export function readerOf(
  { space, values }: ShellField,
  expression: Expression,
  face?: number,
): (site: Site) => number {
  const { model, grid, element } = space;
  const names = [...PARAMETERS, ...JETS.map(({ name }) => name)];
  const known = new Map<number, Evaluator>();
  const jetsAt = ({ cell, local }: Site, nodal: Float64Array): number[] => {
    const [nodes, widths] = [space.nodesOf(cell), grid.widthsOf(cell)];
    const bases = DERIVATIVES.map((orders) => basisOnCell(element, orders, local, widths));
    return JETS.map(({ component, orders }) =>
      bases[DERIVATIVES.indexOf(orders)].reduce(
        (sum, weight, node) => sum + weight * nodal[3 * nodes[node] + component],
        0,
      ),
    );
  };
  return (site) => {
    const material = space.materialOf(site.cell);
    const read =
      known.get(material) ?? evaluator(model.resolve([expression], material, face)[0], names);
    known.set(material, read);
    return read([...grid.pointAt(site), ...(values ? jetsAt(site, values) : [])]);
  };
}
