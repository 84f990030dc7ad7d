// The body as Gmsh's kernel builds it, before any mesh.
import { basename } from 'node:path';
import { readStepFile, type StepFile } from '../../formats/step';
import { type Box, sizeOf } from '../../geometry/box';
import { primitivesOf, shapeBox } from '../../geometry/shapes';
import { type Finding, ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatNumber } from '../../problem/wording';
import { explainingFaults, type FileShape } from '../imported';
import { type Gmsh, type GmshJob, runGmsh } from './program';
import { forEach, IMPORTED, Solids, STEP_NAME } from './solids';

/** In the problem's units. In the plane the volume is an area, and the area a length. */
export interface Measures {
  volume: number;
  area: number;
  bounds: Box;
}

/** The kernel's tolerances are absolute, and suit a body of about this size. */
const MODEL_SIZE = 100;
/** The kernel turns the lengths of every STEP file into millimetres. */
const MILLIMETRE = 1e-3;
const MEASURES_NAME = 'measures.txt';

/** Of each part: its volume, its area, and the two corners of its box. */
const MEASURES_PER_PART = 8;

export class Model {
  /** The length in the problem of one unit of the model. */
  readonly unit: number;
  readonly inputs: GmshJob['inputs'] = {};
  readonly findings: Finding[] = [];
  private readonly step?: { shape: FileShape; file: StepFile };

  constructor(private readonly problem: Problem) {
    const { shape: domain } = problem.domain;
    const [shape, second] = primitivesOf(domain).filter((part) => part.kind === 'file');
    if (second) {
      const message =
        'A body can be made of only one STEP file. Join the parts in your CAD program.';
      throw new ProblemError('not-supported', message, second.source);
    }
    if (!shape) {
      const size = sizeOf(shapeBox(domain));
      this.unit = size > 0 ? 2 ** Math.round(Math.log2(size / MODEL_SIZE)) : 1;
      return;
    }

    const file = explainingFaults(shape, () => readStepFile(shape.path));
    if (problem.dimension !== 3 && file.solids > 0) {
      const message = `${basename(shape.path)} holds a solid, but the problem is plane.`;
      throw new ProblemError('unsuitable-mesh', message, shape.source);
    }
    this.step = { shape, file };
    this.inputs[STEP_NAME] = file.bytes;
    const declared = file.lengthUnit ?? MILLIMETRE;
    const hasUnits = problem.lengthUnit !== undefined;
    const scale = hasUnits && !shape.hasUnit ? declared : shape.scale;
    this.unit = (scale * MILLIMETRE) / declared;
    if (hasUnits && Math.abs(scale / declared - 1) > 1e-9) {
      this.doubt(
        shape,
        `declares a length unit of ${formatNumber(declared / MILLIMETRE)} mm, but is read in units ` +
          `of ${formatNumber(scale / MILLIMETRE)} mm. Check the unit, or the body has the wrong size.`,
      );
    }
  }

  /** A script that so far builds the body. */
  build(): Solids {
    const solids = new Solids(this.problem.dimension, this.unit);
    solids.add(this.problem.domain.shape);
    solids.join();
    return solids;
  }

  measure(gmsh: Gmsh): Measures {
    const { dimension, domain } = this.problem;
    const { imported, parts } = parseMeasures(runGmsh(gmsh, this.measuringJob()), gmsh);
    this.requireSolids(imported);
    const column = (index: number): number[] => parts.map((part) => part[index]);
    const total = (index: number): number => column(index).reduce((sum, value) => sum + value, 0);
    if (!(total(0) > 0)) {
      const message = 'Nothing is left of this shape. Check the places and sizes of its parts.';
      throw new ProblemError('invalid-shape', message, domain.source);
    }
    const axes = [0, 1, 2].slice(0, dimension);
    return {
      volume: total(0) * this.unit ** dimension,
      area: total(1) * this.unit ** (dimension - 1),
      bounds: {
        low: axes.map((axis) => Math.min(...column(2 + axis)) * this.unit),
        high: axes.map((axis) => Math.max(...column(5 + axis)) * this.unit),
      },
    };
  }

  private measuringJob(): GmshJob {
    const solids = this.build();
    const { entity, side } = solids;
    const part = `${entity}{parts(i)}`;
    const format = '%.17g '.repeat(MEASURES_PER_PART);
    solids.lines.push(
      `parts() = ${entity}{:};`,
      `Printf("%g %g", #parts(), ${IMPORTED}) > "${MEASURES_NAME}";`,
      ...forEach('i', 'parts()', [
        `sides() = Abs(Boundary{ ${part}; });`,
        'area = 0;',
        ...forEach('j', 'sides()', [`area += Mass ${side}{sides(j)};`]),
        `Printf("${format}", Mass ${part}, area, BoundingBox ${part}) >> "${MEASURES_NAME}";`,
      ]),
    );
    const mend = this.step && 'Check the part in your CAD program, and export it again.';
    return { script: solids.text(), inputs: this.inputs, output: MEASURES_NAME, mend };
  }

  /** The kernel drops a solid that it cannot close, and says nothing. */
  private requireSolids(imported: number): void {
    if (!this.step || this.problem.dimension !== 3) return;
    const { shape, file } = this.step;
    if (imported === 0) {
      const message =
        'The body has no solid in it. Export the part from your CAD program as a solid, not as surfaces.';
      throw new ProblemError('invalid-shape', message, shape.source);
    }
    if (imported >= file.solids) return;
    this.doubt(
      shape,
      `has ${file.solids} solids, but Gmsh could build only ${imported}, so a part of the body is ` +
        'missing. Mend its faces in your CAD program, and export it again.',
    );
  }

  private doubt({ path, source }: FileShape, predicate: string): void {
    const message = `${basename(path)} ${predicate}`;
    this.findings.push({ severity: 'warning', code: 'mesh-file-doubtful', message, source });
  }
}

function parseMeasures(output: Buffer, { source }: Gmsh): { imported: number; parts: number[][] } {
  const lines = output.toString().trim().split('\n');
  const [[count, imported], ...parts] = lines.map((line) => line.trim().split(' ').map(Number));
  const isWhole = (part: number[]): boolean =>
    part.length === MEASURES_PER_PART && part.every(Number.isFinite);
  if (imported >= 0 && parts.length === count && parts.every(isWhole)) return { imported, parts };
  const message =
    'Gmsh gave no usable measures of this body. Check that the program is Gmsh, with its ' +
    'OpenCASCADE kernel.';
  throw new ProblemError('gmsh-failed', message, source);
}
