// The body as Gmsh's kernel builds it, before any mesh.
import { basename } from 'node:path';
import { FileFault } from '../../formats/faults';
import { readPlainFile } from '../../formats/file-cache';
import { isStep, stepLengthUnit } from '../../formats/step';
import { type Box, sizeOf } from '../../geometry/box';
import { primitivesOf, shapeBox } from '../../geometry/shapes';
import { type Finding, ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { formatNumber } from '../../problem/wording';
import { explainingFaults } from '../imported';
import { type Gmsh, type GmshJob, runGmsh } from './program';
import { forEach, Solids, STEP_NAME } from './solids';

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

export class Model {
  /** The length in the problem of one unit of the model. */
  readonly unit: number;
  readonly inputs: GmshJob['inputs'] = {};
  readonly findings: Finding[] = [];

  constructor(private readonly problem: Problem) {
    const { shape } = problem.domain;
    const [file, second] = primitivesOf(shape).filter((part) => part.kind === 'file');
    if (second) {
      const message =
        'A body can be made of only one STEP file. Join the parts in your CAD program.';
      throw new ProblemError('not-supported', message, second.source);
    }
    if (!file) {
      const size = sizeOf(shapeBox(shape));
      this.unit = size > 0 ? 2 ** Math.round(Math.log2(size / MODEL_SIZE)) : 1;
      return;
    }

    const bytes = explainingFaults(file, () => readStep(file.path));
    this.inputs[STEP_NAME] = bytes;
    const declared = stepLengthUnit(bytes) ?? MILLIMETRE;
    const hasUnits = problem.lengthUnit !== undefined;
    const scale = hasUnits && file.scale === 1 ? declared : file.scale;
    this.unit = (scale * MILLIMETRE) / declared;
    if (hasUnits && Math.abs(scale / declared - 1) > 1e-9) {
      const message =
        `${basename(file.path)} declares a length unit of ${formatNumber(declared / MILLIMETRE)} mm, ` +
        `but is read in units of ${formatNumber(scale / MILLIMETRE)} mm. ` +
        'Check the unit, or the body has the wrong size.';
      this.findings.push({
        severity: 'warning',
        code: 'mesh-file-doubtful',
        message,
        source: file.source,
      });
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
    const solids = this.build();
    const { entity, side } = solids;
    solids.lines.push(
      `parts() = ${entity}{:};`,
      `Printf("%g", #parts()) > "${MEASURES_NAME}";`,
      ...forEach('i', 'parts()', [
        `sides() = Abs(Boundary{ ${entity}{parts(i)}; });`,
        'area = 0;',
        ...forEach('j', 'sides()', [`area += Mass ${side}{sides(j)};`]),
        `Printf("${'%.17g '.repeat(8)}", Mass ${entity}{parts(i)}, area, BoundingBox ${entity}{parts(i)}) >> "${MEASURES_NAME}";`,
      ]),
    );
    const job = { script: solids.text(), inputs: this.inputs, output: MEASURES_NAME };
    const lines = runGmsh(gmsh, job).toString().trim().split('\n').slice(1);
    const parts = lines.map((line) => line.trim().split(' ').map(Number));
    const column = (index: number): number[] => parts.map((part) => part[index]);
    const total = (index: number): number => column(index).reduce((sum, value) => sum + value, 0);
    if (!(total(0) > 0)) {
      const message =
        STEP_NAME in this.inputs
          ? 'The body has no solid in it. Export the part from your CAD program as a solid, not as surfaces.'
          : 'Nothing is left of this shape. Check the places and sizes of its parts.';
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
}

function readStep(path: string): Buffer {
  const bytes = readPlainFile(path);
  if (!isStep(bytes)) {
    throw new FileFault(
      'mesh-file-damaged',
      'it does not begin as a STEP file does. Export it again.',
    );
  }
  if (!bytes.includes('END-ISO-10303-21')) {
    throw new FileFault('mesh-file-damaged', 'the file is truncated. Export or copy it again.');
  }
  return bytes;
}
