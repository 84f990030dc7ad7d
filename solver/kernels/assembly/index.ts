// The kernels, in AssemblyScript. They allocate nothing and keep no state in memory of their own,
// since every thread runs its own instance on the one shared memory.
export * from './krylov';
export * from './memory';
export * from './vectors';

export {
  fillMembership,
  formAggregates,
  ignoreFarCouplings,
  measureCouplings,
  setThresholds,
} from './aggregation/aggregates';
export * from './aggregation/interpolation';
export * from './aggregation/modes';

export { addCellMatrices, addCellVectors } from './cells/assembly';
export * from './cells/colouring';
export { addCellJacobians } from './cells/jacobian';
export { runPairs } from './cells/pairs';
export { countNeighbourNodes, listCellsOfNodes, listNeighbourNodes } from './cells/pattern';
export { prolongCells } from './cells/prolong';
export * from './cells/sampling';

export * from './cholesky/cut-parts';
export {
  collectPanelRows,
  eliminateBranches,
  factorPanelTop,
  solvePanelRows,
} from './cholesky/eliminate';
export { findPanelRows, listSources, locateNodes } from './cholesky/structure';
export * from './cholesky/substitute';

export { findDominantModes } from './dense/modes';
export { factorDenseBlocks, solveDenseBlocks } from './dense/semidefinite';

export { ascendHats, descendHats } from './mds/hats';
export { addPatchSolutions, factorPatches, solvePatches } from './mds/patches';

export * from './mesh/index';

export {
  countAncestors,
  fillAncestors,
  listMidpoints,
  markParents,
  numberSurvivors,
  removeChildless,
  rowsOfVertices,
  traceAncestry,
} from './multigrid/ancestry';
export {
  copyRowParts,
  fillOuter,
  growDiagonal,
  listBorder,
  measureRowParts,
  splitRows,
} from './multigrid/split';
export * from './multigrid/sweep';

export { spreadToCopies, sumCopies } from './multilevel/copies';
export {
  eliminateRanges,
  factorFromLastRow,
  substituteRanges,
  sweepLines,
} from './multilevel/factor';
export { defectOfRanges, sweepRanges } from './multilevel/relax';

export { addIncompleteSolution, factorIncompletely } from './nonsymmetric/incomplete';
export * from './nonsymmetric/lu';
export * from './nonsymmetric/product';

export * from './shells/stiffness';

export {
  copyDiagonalBlocks,
  fillRoughLoad,
  invertBlocks,
  multiplyBlockDiagonal,
  sumDiagonalSquares,
} from './sparse/diagonal';
export { countMirrored, fillMirrored, poolLowerRows } from './sparse/galerkin';
export * from './sparse/held';
export { accumulate, longestRow } from './sparse/matrix';
export * from './sparse/multiply';
export { countOccurrences, fillTransposed } from './sparse/transpose';
export * from './sparse/zeros';
