// The stiffness of a shell's cells, K = Bᵀ B. A row of B is one of six weighted strains at one
// Gauss point, and the tape gives it as a combination of twelve derivatives of the displacement.
import { CellLoop, evaluateBatch } from '../cells/batch';
import { LANES } from '../cells/lanes';
import { Integers, Reals } from '../pointers';
import { addProduct, sumOfLanes } from '../simd';
import { Matrix } from '../sparse/matrix';
import { lowerBound } from '../sparse/sorted';

const POINTS: i32 = 16;
const STRAINS: i32 = 6;
const ROWS: i32 = STRAINS * POINTS;
/** Three of each tangential component, then six of the normal one. */
const JETS: i32 = 12;
const DERIVATIVES: i32 = 6;
const KINDS: i32 = 4;
/** Rows of coefficients that differ by less than this share of their size differ by rounding. */
const ROUNDING: f64 = 2e-13;

/**
 * The tape's outputs are the coefficients, jet by jet and strain by strain, then the factor of
 * each kind of node. `basis` has each node's derivatives at the points.
 * On a plate or a surface of revolution the cells of a row are alike, and share one matrix.
 */
export function addShellMatrices(
  first: i32,
  end: i32,
  thread: i32,
  loop: CellLoop,
  basis: Reals,
  matrix: Matrix,
): void {
  const registers = loop.registersOf(thread);
  const coefficients = loop.spare(registers);
  const strains = coefficients.from(JETS * ROWS);
  const factors = strains.from(3 * loop.nodeCount * ROWS);
  const blocks = factors.from(KINDS);
  const outputs = loop.output(registers, 0);
  for (let batch = first; batch < end; batch += LANES) {
    const count = min(LANES, end - batch);
    evaluateBatch(loop, registers, changetype<Reals>(0), batch, count);
    for (let lane = 0; lane < count; lane++) {
      if (lane == 0 || !isAlike(outputs.from(lane), coefficients, factors)) {
        for (let k = 0; k < JETS * ROWS; k++) coefficients[k] = outputs[k * LANES + lane];
        for (let kind = 0; kind < KINDS; kind++) factors[kind] = factorOf(outputs.from(lane), kind);
        for (let node = 0; node < loop.nodeCount; node++) {
          const derivatives = basis.from(node * DERIVATIVES * POINTS);
          fillStrains(coefficients, derivatives, factors[node / 4], strains.from(3 * node * ROWS));
        }
        fillLowerBlocks(strains, loop.nodeCount, blocks);
      }
      addCellMatrix(blocks, loop.nodesOf(batch + lane), loop.nodeCount, matrix);
    }
  }
}

function factorOf(lane: Reals, kind: i32): f64 {
  return lane[(JETS * ROWS + kind * POINTS) * LANES];
}

/** Whether the outputs of one lane are those that the last matrix was made from. */
function isAlike(lane: Reals, coefficients: Reals, factors: Reals): bool {
  for (let kind = 0; kind < KINDS; kind++) {
    if (abs(factorOf(lane, kind) - factors[kind]) > ROUNDING * factors[kind]) return false;
  }
  for (let row = 0; row < ROWS; row++) {
    let size: f64 = 0;
    let gap: f64 = 0;
    for (let k = row; k < JETS * ROWS; k += ROWS) {
      size += abs(coefficients[k]);
      gap += abs(coefficients[k] - lane[k * LANES]);
    }
    if (!(gap <= ROUNDING * size)) return false;
  }
  return true;
}

/** The three columns of B that belong to one node. */
function fillStrains(coefficients: Reals, derivatives: Reals, factor: f64, columns: Reals): void {
  const factors = f64x2.splat(factor);
  for (let component = 0; component < 3; component++) {
    const own = coefficients.from(3 * component * ROWS);
    const count = component < 2 ? 3 : DERIVATIVES;
    for (let row = 0; row < ROWS; row += 2) {
      const point = row & (POINTS - 1);
      let sum = f64x2.splat(0);
      for (let k = 0; k < count; k++) {
        sum = addProduct(sum, own.pair(k * ROWS + row), derivatives.pair(k * POINTS + point));
      }
      columns.setPair(component * ROWS + row, f64x2.mul(factors, sum));
    }
  }
}

/** The blocks of Bᵀ B on and below its diagonal, row by row. */
function fillLowerBlocks(strains: Reals, count: i32, blocks: Reals): void {
  for (let i = 0, slot = 0; i < count; i++) {
    for (let j = 0; j <= i; j++, slot += 9) {
      multiplyColumns(strains.from(3 * i * ROWS), strains.from(3 * j * ROWS), blocks.from(slot));
    }
  }
}

function addCellMatrix(blocks: Reals, nodes: Integers, count: i32, matrix: Matrix): void {
  for (let i = 0, slot = 0; i < count; i++) {
    for (let j = 0; j <= i; j++, slot += 9) {
      const block = blocks.from(slot);
      const lower = blockOf(matrix, nodes[i], nodes[j]);
      for (let entry = 0; entry < 9; entry++) lower[entry] += block[entry];
      if (i == j) continue;
      const upper = blockOf(matrix, nodes[j], nodes[i]);
      for (let row = 0; row < 3; row++) {
        upper[3 * row] += block[row];
        upper[3 * row + 1] += block[3 + row];
        upper[3 * row + 2] += block[6 + row];
      }
    }
  }
}

function blockOf(matrix: Matrix, row: i32, column: i32): Reals {
  const start = matrix.rowStart[row];
  return matrix.values.from(
    9 * lowerBound(matrix.columns, start, matrix.rowStart[row + 1], column),
  );
}

/** block = leftᵀ right, for three columns on each side. The sums stay in the processor. */
function multiplyColumns(left: Reals, right: Reals, block: Reals): void {
  let sum00 = f64x2.splat(0);
  let sum10 = sum00;
  let sum20 = sum00;
  let sum01 = sum00;
  let sum11 = sum00;
  let sum21 = sum00;
  let sum02 = sum00;
  let sum12 = sum00;
  let sum22 = sum00;
  for (let row = 0; row < ROWS; row += 2) {
    const left0 = v128.load(left.address(row), 0);
    const left1 = v128.load(left.address(row), 8 * ROWS);
    const left2 = v128.load(left.address(row), 16 * ROWS);
    const right0 = v128.load(right.address(row), 0);
    sum00 = addProduct(sum00, left0, right0);
    sum10 = addProduct(sum10, left1, right0);
    sum20 = addProduct(sum20, left2, right0);
    const right1 = v128.load(right.address(row), 8 * ROWS);
    sum01 = addProduct(sum01, left0, right1);
    sum11 = addProduct(sum11, left1, right1);
    sum21 = addProduct(sum21, left2, right1);
    const right2 = v128.load(right.address(row), 16 * ROWS);
    sum02 = addProduct(sum02, left0, right2);
    sum12 = addProduct(sum12, left1, right2);
    sum22 = addProduct(sum22, left2, right2);
  }
  setColumn(block, sum00, sum10, sum20);
  setColumn(block.from(3), sum01, sum11, sum21);
  setColumn(block.from(6), sum02, sum12, sum22);
}

function setColumn(column: Reals, top: v128, middle: v128, bottom: v128): void {
  column[0] = sumOfLanes(top);
  column[1] = sumOfLanes(middle);
  column[2] = sumOfLanes(bottom);
}
