import { Reals } from '../pointers';
import { dotOfRows, subtractRow } from './dense';
import { Factor, firstUnknownOf, rowCountOf, rowsOf, strideOf, valuesOf, widthOf } from './factor';

/** Solves L Mᵀ x = b, for the `factor` L and its `partner` M. `work` has an entry for each unknown and one more. */
export function substitute(factor: Factor, partner: Factor, b: Reals, x: Reals, work: Reals): void {
  const structure = factor.structure;
  const size = factor.blockSize;
  const nodes = structure.panelStart[structure.panels];
  for (let place = 0; place < nodes; place++) {
    for (let i = 0; i < size; i++) work[size * place + i] = b[size * structure.order[place] + i];
  }
  work[size * nodes] = 0;
  for (let panel = 0; panel < structure.panels; panel++) forward(factor, panel, work);
  for (let panel = structure.panels - 1; panel >= 0; panel--) backward(partner, panel, work);
  for (let place = 0; place < nodes; place++) {
    for (let i = 0; i < size; i++) x[size * structure.order[place] + i] = work[size * place + i];
  }
}

function forward(factor: Factor, panel: i32, work: Reals): void {
  const size = factor.blockSize;
  const width = widthOf(factor, panel);
  const stride = strideOf(factor, panel);
  const values = valuesOf(factor, panel);
  const own = work.from(firstUnknownOf(factor, panel));
  const reciprocals = factor.reciprocals.from(firstUnknownOf(factor, panel));
  for (let i = 0; i < width; i++) {
    own[i] = (own[i] - dotOfRows(values.from(stride * i), own, i)) * reciprocals[i];
  }
  const rows = rowsOf(factor, panel);
  for (let k = width / size, count = rowCountOf(factor, panel); k < count; k++) {
    const below = work.from(size * rows[k]);
    for (let i = 0; i < size; i++)
      below[i] -= dotOfRows(values.from(stride * (size * k + i)), own, width);
  }
}

function backward(factor: Factor, panel: i32, work: Reals): void {
  const size = factor.blockSize;
  const width = widthOf(factor, panel);
  const stride = strideOf(factor, panel);
  const values = valuesOf(factor, panel);
  const own = work.from(firstUnknownOf(factor, panel));
  const rows = rowsOf(factor, panel);
  for (let k = width / size, count = rowCountOf(factor, panel); k < count; k++) {
    const below = work.from(size * rows[k]);
    for (let i = 0; i < size; i++)
      subtractRow(below[i], values.from(stride * (size * k + i)), width, own);
  }
  const reciprocals = factor.reciprocals.from(firstUnknownOf(factor, panel));
  for (let i = width - 1; i >= 0; i--) {
    own[i] *= reciprocals[i];
    subtractRow(own[i], values.from(stride * i), i, own);
  }
}
