// The kernels, in AssemblyScript. They allocate nothing and keep no state in memory of their own,
// since every thread runs its own instance on the one shared memory.
export * from './memory';
export * from './vectors';
export * from './krylov';
export { copyDiagonalBlocks, invertBlocks, multiplyBlockDiagonal } from './sparse/diagonal';
export * from './sparse/held';
export * from './sparse/multiply';
