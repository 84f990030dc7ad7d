// The blocks of a mixed system whose rows belong to the pressure. A tape gives the coefficients
// and the geometry at the quadrature points, and the two bases are multiplied in here.
import { tabulate } from '../../elements/lagrange';
import { quadratureRule, type Rule } from '../../elements/quadrature';
import type { Arena } from '../../kernels/arena';
import { asSparseMatrix, type BlockMatrix } from '../../linalg/block-matrix';
import { sumOfCells, type CellMatrices } from '../../linalg/cell-matrices';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { termsOf, valueForm, type Form, type PressureLaw } from '../../physics/physics';
import { isZero, product, quotient, square, sum } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import type { Expression } from '../../problem/expression';
import { times } from '../../problem/matrices';
import type { CellGroup } from '../integration/cell-groups';
import { degreeForForm } from '../tapes/degree';
import type { Discretisation } from '../discretisation';
import { PointFrame } from '../tapes/point-frame';
import { cached, compile } from '../tapes/programs';
import { motionsOf } from './mixed-laws';
import type { PressureSpace } from './pressure-space';

/** Between the lumped and the consistent mass matrix. About that of Dohrmann and Bochev 2004. */
const STABILISATION = 0.5;

interface Part {
  group: CellGroup;
  law: PressureLaw;
  depth: Expression;
  stiffness: Form;
  rule: Rule;
}

export class PressureMatrices {
  private readonly parts: Part[];

  constructor(
    private readonly discretisation: Discretisation,
    private readonly pressure: PressureSpace,
  ) {
    const { model, integrator } = discretisation;
    this.parts = model.regions.flatMap(({ regions, law: { pressure: law, depth } }, index) => {
      if (!law) return [];
      const { stiffness } = discretisation.terms[index];
      return integrator.groupsIn({ regions }).map((group) => {
        const degree = Math.max(2, degreeForForm(group, model.unknowns, stiffness));
        return { group, law, depth, stiffness, rule: quadratureRule(group.element.shape, degree) };
      });
    });
  }

  /** B, from -∫ q div v, before any constraint. */
  divergence(arena: Arena): BlockMatrix {
    const { model, space } = this.discretisation;
    const width = motionsOf(model).length;
    const cells = this.parts.map((part) => {
      const { group, law, stiffness } = part;
      const factorOfPressure = (term: Expression): Expression => derivative(term, law.unknown);
      const form = {
        value: stiffness.value.slice(0, width).map(factorOfPressure),
        gradient: stiffness.gradient.slice(0, width).map((row) => row.map(factorOfPressure)),
      };
      const { element, cellNodes } = space.blocks[group.block];
      const size = element.nodes.length;
      const columns = new Int32Array(group.cells.length * size);
      for (let at = 0; at < columns.length; at++) {
        columns[at] = cellNodes[group.cells[Math.floor(at / size)] * size + (at % size)];
      }
      return this.cellMatrices(part, form, tabulate(element, part.rule.points), columns);
    });
    return sumOfCells(
      cells,
      { rowCount: this.pressure.count, columnCount: space.nodeCount, height: 1, width },
      arena,
    );
  }

  /** ∫ p q over the modulus of shear. */
  mass(arena: Arena): SparseMatrix {
    return this.weightedMass(({ modulus }) => quotient(1, modulus), arena);
  }

  /** The sum of the mass matrix and C. */
  schurMass(arena: Arena): SparseMatrix {
    return this.weightedMass(
      ({ modulus, compliance }) => sum(quotient(1, modulus), compliance),
      arena,
    );
  }

  /** C, from ∫ p q / λ. Nothing if all is incompressible. */
  compliance(arena: Arena): SparseMatrix | undefined {
    if (this.parts.every(({ law }) => isZero(law.compliance))) return undefined;
    return this.weightedMass(({ compliance }) => compliance, arena);
  }

  private weightedMass(weightOf: (law: PressureLaw) => Expression, arena: Arena): SparseMatrix {
    const { pressure } = this;
    const cells = this.parts.map((part) => {
      const { group, law, depth, rule } = part;
      const weight = product(depth, square(law.scale), weightOf(law));
      const form = valueForm([weight], group.element.shape.dimension);
      const bases = tabulate(pressure.space.blocks[group.block].element, rule.points);
      return this.cellMatrices(part, form, bases, pressure.numbersIn(group.block, group.cells));
    });
    return asSparseMatrix(sumOfCells(cells, scalarShape(pressure.count), arena));
  }

  /** The form, tested with the functions of `bases`, times each basis function of the pressure. */
  private cellMatrices(
    part: Part,
    form: Form,
    bases: number[][][],
    columns: Int32Array,
  ): CellMatrices {
    const { group, rule } = part;
    const { dimension } = group.element.shape;
    const hasSlopes = !form.gradient.flat().every(isZero);
    const kinds = [...bases[0].keys()].filter((kind) =>
      kind < dimension ? hasSlopes : !form.value.every(isZero),
    );
    const tests = Float64Array.from(
      bases.flatMap((basis) =>
        basis[0].flatMap((_, node) => kinds.map((kind) => basis[kind][node])),
      ),
    );
    const { element } = this.pressure.space.blocks[group.block];
    const shapes = Float64Array.from(
      tabulate(element, rule.points).flatMap((basis) => basis[dimension]),
    );
    const sizes = {
      cells: group.cells.length,
      points: rule.points.length,
      rows: element.nodes.length,
      columns: bases[0][0].length,
      width: form.value.length,
      kinds: kinds.length,
    };
    return {
      rowsPerCell: sizes.rows,
      columnsPerCell: sizes.columns,
      rows: this.pressure.numbersIn(group.block, group.cells),
      columns,
      values: multiplyBases(sizes, this.factors(part, form, kinds), tests, shapes),
    };
  }

  /** At each point, what multiplies each kind of reference test function of each component. */
  private factors({ group, rule }: Part, form: Form, kinds: number[]): Float64Array {
    if (kinds.length === 0) return new Float64Array(0);
    const { unknowns } = this.discretisation.model;
    const terms = termsOf(form);
    const program = cached(group, terms, ['pressure factors', unknowns, rule.points.length], () => {
      const frame = new PointFrame(group, rule.points, unknowns);
      const weight = product(frame.measure, frame.tabulated('weight', rule.weights));
      const outputs = form.value.flatMap((value, component) => {
        const slopes = times(frame.inverseJacobian, frame.resolve(form.gradient[component]));
        const byKind = [...slopes, ...frame.resolve([value])];
        return kinds.map((kind) => product(byKind[kind], weight));
      });
      return compile(frame, outputs);
    });
    return this.discretisation.integrator.run(group, program, 0);
  }
}

function multiplyBases(
  sizes: Record<'cells' | 'points' | 'rows' | 'columns' | 'width' | 'kinds', number>,
  factors: Float64Array,
  tests: Float64Array,
  shapes: Float64Array,
): Float64Array {
  const { cells, points, rows, columns, width, kinds } = sizes;
  const rowLength = columns * width;
  const values = new Float64Array(cells * rows * rowLength);
  for (let sample = 0; sample < cells * points; sample++) {
    const point = sample % points;
    const firstValue = Math.floor(sample / points) * rows * rowLength;
    for (let entry = 0; entry < rowLength; entry++) {
      const firstFactor = (sample * width + (entry % width)) * kinds;
      const firstTest = (point * columns + Math.floor(entry / width)) * kinds;
      let tested = 0;
      for (let kind = 0; kind < kinds; kind++)
        tested += factors[firstFactor + kind] * tests[firstTest + kind];
      for (let row = 0; row < rows; row++) {
        values[firstValue + row * rowLength + entry] += tested * shapes[point * rows + row];
      }
    }
  }
  return values;
}

/**
 * At order 1 the pressure has the order of the motion, which leaves its wiggles free. What lumping
 * adds to the mass matrix damps just these (Becker and Hansbo 2008), and joins C.
 */
export function stabilised(
  compliance: SparseMatrix | undefined,
  mass: SparseMatrix,
  arena: Arena,
): SparseMatrix {
  const total = buildRows(scalarShape(mass.nodes), arena, (row, builder) => {
    if (compliance) builder.addRowOf(compliance, row);
    builder.addRowOf(mass, row, -STABILISATION);
    for (let at = mass.rowStart[row]; at < mass.rowStart[row + 1]; at++) {
      builder.add(row, STABILISATION * mass.values[at]);
    }
  });
  return asSparseMatrix(total);
}
