// The nodes and the children of cells under red refinement.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import { type CellShape, TETRAHEDRON } from '../cell-shapes';
import { type FacePatches, PatchList } from '../face-patches';
import { type CellBlock, cellCount, type Mesh, vertexCount } from '../mesh';
import { numberCells, type NodeLayout } from '../numbering';
import { DIAGONAL_NODES, nodeCorners, redPatterns } from './red-patterns';

const listEdgeMiddles =
  parallelKernel<
    [
      shape: Int32Array,
      cellVertices: Int32Array,
      cellEdges: Int32Array,
      firstMiddle: number,
      cellNodes: Int32Array,
      parents: Int32Array,
    ]
  >('listEdgeMiddles');
const listChildren =
  parallelKernel<
    [
      shape: Int32Array,
      cellNodes: Int32Array,
      positions: Int32Array,
      choices: Int32Array,
      children: Int32Array,
    ]
  >('listChildren');

const CELLS_PER_CHUNK = 4096;

export interface EdgeMiddles {
  /** For each block, `shape.edges.length` edge numbers a cell. */
  edges: Int32Array[];
  /** The lower and the upper vertex of each edge. */
  ends: Int32Array;
  /** For each block and cell the vertices at its nodes, as far as they are corners or on edges. */
  nodes: Int32Array[];
}

/** Edges are numbered as the cells meet them, and their middles likewise after the old vertices. */
export function edgeMiddles(mesh: Mesh, arena: Arena): EdgeMiddles {
  const blocks = mesh.blocks.map(({ shape, vertices, regions }) => ({
    layout: edgeLayout(shape),
    cellVertices: arena.reach(vertices),
    cellNodes: arena.integers(regions.length * shape.edges.length),
  }));
  const first = vertexCount(mesh);
  const expectedNodes = mesh.dimension * first + (mesh.dimension === 3 ? cellCount(mesh) : 0);
  const ends = arena.integers(2 * numberCells({ blocks, vertexCount: first, expectedNodes }));
  const nodes = mesh.blocks.map(({ shape, regions: { length: cells } }, block) => {
    const { cellVertices, cellNodes: edges } = blocks[block];
    const own = arena.integers(cells * nodeCorners(shape).length);
    const record = describeShape(shape, arena);
    listEdgeMiddles(cells, CELLS_PER_CHUNK, record, cellVertices, edges, first, own, ends);
    return own;
  });
  return { edges: blocks.map(({ cellNodes }) => cellNodes), ends, nodes };
}

function edgeLayout({ corners, edges }: CellShape): NodeLayout {
  return {
    cornerCount: corners.length,
    nodeCount: edges.length,
    hasCornerNodes: false,
    edges: edges.map((ends, edge) => ({ corners: ends, nodes: [edge] })),
    faces: [],
    innerNodes: [],
  };
}

/**
 * `nodes` has for each cell the vertices at its nodes, and `placed` their coordinates. With an
 * arena, the children's vertices are left there.
 */
export function childrenOf(
  block: CellBlock,
  nodes: Int32Array,
  { dimension, coordinates, tails }: Mesh,
  arena?: Arena,
): CellBlock {
  const { shape } = block;
  const cells = block.regions.length;
  const brood = 2 ** dimension;
  const regions = new Int32Array(brood * cells);
  for (let cell = 0; cell < cells; cell++) {
    // Memory that stays zero costs nothing.
    const region = block.regions[cell];
    for (let child = 0; region !== 0 && child < brood; child++)
      regions[cell * brood + child] = region;
  }
  return withArena((scratch) => {
    const vertices = (arena ?? scratch).integers(brood * block.vertices.length);
    const choices = scratch.integers(cells);
    const hasChoice = shape === TETRAHEDRON;
    const positions = scratch.record({
      dimension,
      coordinates: hasChoice ? scratch.reach(coordinates) : 0,
      tails: hasChoice && tails ? scratch.reach(tails) : 0,
    });
    const record = describeShape(shape, scratch);
    listChildren(
      cells,
      CELLS_PER_CHUNK,
      record,
      scratch.reach(nodes),
      positions,
      choices,
      vertices,
    );
    const patches = childPatches(block, choices);
    return { shape, vertices: arena ? vertices : vertices.slice(), regions, patches };
  });
}

/** The kernels' `RedShape`. */
function describeShape(shape: CellShape, arena: Arena): Int32Array {
  const patterns = redPatterns(shape);
  const diagonals = shape === TETRAHEDRON ? DIAGONAL_NODES : [];
  return arena.record({
    cornerCount: shape.corners.length,
    edgeCount: shape.edges.length,
    edges: arena.copyOfIntegers(shape.edges.flat()),
    nodeCount: nodeCorners(shape).length,
    patterns: arena.copyOfIntegers(patterns.flatMap(({ nodes }) => [...nodes])),
    patternSize: patterns[0].nodes.length,
    diagonalCount: diagonals.length,
    diagonals: arena.copyOfIntegers(diagonals.flat()),
  });
}

function childPatches({ shape, patches }: CellBlock, choices: Int32Array): FacePatches {
  const patterns = redPatterns(shape);
  const children = new PatchList();
  patches.forEachCell(shape.faces.length, (cell, own) => {
    const { parentFaces } = patterns[choices[cell]];
    for (let at = 0; at < parentFaces.length; at++) {
      if (parentFaces[at] >= 0) children.add(cell * parentFaces.length + at, own[parentFaces[at]]);
    }
  });
  return children.toPatches();
}
