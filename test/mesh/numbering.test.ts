import { describe, expect, it } from 'vitest';
import { buildSpace } from '../../solver/elements/build-space';
import { nodeCoordinates, vertexInterpolation } from '../../solver/elements/node-places';
import { forEachNodeOnce, nodePosition } from '../../solver/elements/space';
import { withArena } from '../../solver/kernels/arena';
import { CELL_SHAPES, TETRAHEDRON, TRIANGLE } from '../../solver/mesh/cell-shapes';
import { FacePatches, NO_PATCH } from '../../solver/mesh/face-patches';
import { vertexCount } from '../../solver/mesh/mesh';
import { numberCells } from '../../solver/mesh/numbering';
import { separateParts } from '../../solver/mesh/parts';
import { gatherRows } from '../../solver/mesh/rows';
import { gridMesh } from './even-grid';

const firstDifference = (a, b) => a.findIndex((value, at) => value !== b[at]);

describe('numbering in streams', () => {
  // The nodes of order 3, on enough cells for three streams.
  const mesh = gridMesh([0, 0, 0], [1, 1, 1], [21, 20, 20], TETRAHEDRON);
  const [{ vertices, regions }] = mesh.blocks;
  const layout = {
    cornerCount: 4,
    nodeCount: 20,
    hasCornerNodes: true,
    edges: TETRAHEDRON.edges.map((corners, at) => ({ corners, nodes: [4 + 2 * at, 5 + 2 * at] })),
    faces: TETRAHEDRON.faces.map((corners, at) => ({ corners, nodes: [16 + at] })),
    innerNodes: [],
  };
  const numbered = (cells, streams) =>
    withArena((arena) => {
      const cellNodes = arena.integers(20 * regions.length);
      const vertexNodes = arena.integers(vertexCount(mesh));
      const blocks = [{ layout, cellVertices: arena.reach(cells), cellNodes }];
      const task = { blocks, vertexCount: vertexNodes.length, expectedNodes: 0, vertexNodes };
      const count = numberCells(task, streams);
      return { count, cellNodes: cellNodes.slice(), vertexNodes: vertexNodes.slice() };
    });
  const scattered = regions.map((_, cell) => (cell * 7919) % regions.length);

  it.each([
    ['in order', vertices],
    ['scattered, so that all streams share nodes', gatherRows(vertices, 4, scattered)],
  ])('gives the numbers of one stream to cells %s', (_, cells) => {
    const [one, three] = [1, 3].map((streams) => numbered(cells, streams));
    expect([one.count, three.count]).toEqual([64 * 61 * 61, 64 * 61 * 61]);
    expect(firstDifference(three.cellNodes, one.cellNodes)).toBe(-1);
    expect(firstDifference(three.vertexNodes, one.vertexNodes)).toBe(-1);
  });
});

it.each(Object.values(CELL_SHAPES))('places all nodes of a $name grid as its cells do', (shape) => {
  const { dimension } = shape;
  const [low, high, counts] = [
    [0.1, 0, -1],
    [1, 3, 0],
    [3, 2, 1],
  ].map((all) => all.slice(0, dimension));
  const mesh = gridMesh(low, high, counts, shape);
  withArena((arena) => {
    const space = buildSpace(mesh, 3, [], arena);
    const coordinates = nodeCoordinates(space);
    const { start, vertices, weights } = vertexInterpolation(space);
    expect(space.nodeCount).toBe(counts.reduce((nodes, count) => nodes * (3 * count + 1), 1));
    forEachNodeOnce(space, (node, block, cell, local) => {
      const position = nodePosition(space, { block, cell }, local);
      expect([...coordinates.subarray(node * dimension, (node + 1) * dimension)]).toEqual(position);
      let x = 0;
      for (let at = start[node]; at < start[node + 1]; at++) {
        x += weights[at] * mesh.coordinates[vertices[at] * dimension];
      }
      expect(x).toBeCloseTo(position[0], 14);
    });
  });
});

it('finds the parts that cells connect', () => {
  const members = Int32Array.of(5, 3, 1, 2, 4, 5, 6, 6);
  expect(separateParts(7, [{ members, size: 2 }])).toEqual(Int32Array.of(0, 1, 1, 3, 3, 3, 6));
  const mesh = gridMesh([0, 0], [1, 1], [200, 200], TRIANGLE);
  const cells = { members: mesh.blocks[0].vertices, size: 3 };
  expect(separateParts(vertexCount(mesh), [cells])).toBeUndefined();
});

it('finds the patch of a face in whichever order it is asked', () => {
  const all = [NO_PATCH, 2, 0, NO_PATCH, NO_PATCH, NO_PATCH, 1, NO_PATCH, NO_PATCH];
  const patches = FacePatches.of(all);
  for (const first of all.keys()) {
    for (const second of all.keys()) {
      expect([patches.get(first), patches.get(second)]).toEqual([all[first], all[second]]);
    }
  }
  expect(patches.ofCells([2, 1, 0], 3)).toEqual(FacePatches.of([1, 2, 0], [0, 7, 8]));
});
