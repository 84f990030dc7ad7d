import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { matrixText, vectorText } from '../../solver/formats/matrix-market';
import { vtkNodes, vtuText } from '../../solver/formats/vtu';
import { CELL_SHAPES } from '../../solver/mesh/cell-shapes';
import { writeWholeFile } from '../../solver/problem/whole-file';
import { lacksGmsh, lacksMeshio, readWithMeshio, runGmshScript, scratchFolder } from './tools';

const folder = scratchFolder();

describe.skipIf(lacksMeshio())('.vtu', () => {
  const kinds = Object.values(CELL_SHAPES).flatMap((shape) =>
    [1, 2].map((order) => ({ shape, order })),
  );

  it('holds every kind of cell, long arrays and odd names', () => {
    const count = 50_000;
    const points = Float64Array.from({ length: 3 * count }, (_, i) => Math.sin(i));
    const blocks = kinds.map((kind) => ({
      ...kind,
      points: Int32Array.from(vtkNodes(kind.shape, kind.order).keys()),
    }));
    const name = `a<b & "c" 'σ'`;
    const file = join(folder, 'all.vtu');
    const pointFields = [{ name, components: 3, values: points }];
    const cellFields = [{ name: 'n', components: 1, values: Int32Array.from(kinds.keys()) }];
    writeWholeFile(file, vtuText({ points, blocks, pointFields, cellFields }));

    const [read] = readWithMeshio(file);
    expect(read.cells.map(({ type }) => type).join(' ')).toBe(
      'line line3 triangle triangle6 quad quad9 tetra tetra10 hexahedron hexahedron27 wedge wedge18',
    );
    expect(read.points.flat().every((value, i) => value === points[i])).toBe(true);
    expect(read.pointData[name].at(-1)).toEqual([...points.subarray(-3)]);
    expect(read.cellData.n).toEqual([...kinds.keys()]);
  });

  it.skipIf(lacksGmsh)("orders nodes as Gmsh's own export to VTK does", () => {
    const corners = (shape) =>
      shape.corners.map(([x, y = 0, z = 0], i) => `${i + 1} ${x} ${y} ${z}`);
    const types = {
      segment: 1,
      triangle: 2,
      quadrilateral: 3,
      tetrahedron: 4,
      hexahedron: 5,
      prism: 6,
    };
    for (const shape of Object.values(CELL_SHAPES)) {
      const nodes = corners(shape);
      const element = `1 ${types[shape.name]} 2 1 1 ${nodes.map((_, i) => i + 1).join(' ')}`;
      writeFileSync(
        join(folder, 'cell.msh'),
        `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodes.join('\n')}\n$EndNodes\n$Elements\n1\n${element}\n$EndElements\n`,
      );
      runGmshScript(folder, 'Merge "cell.msh"; SetOrder 2; Save "cell.vtk";\n');
      const words = readFileSync(join(folder, 'cell.vtk'), 'utf8').split(/\s+/);
      const [points, cell] = ['POINTS', 'CELLS'].map((key) =>
        words.slice(words.indexOf(key) + 3).map(Number),
      );
      const theirs = cell
        .slice(1, 1 + cell[0])
        .map((node) => points.slice(3 * node, 3 * node + shape.dimension));
      // Gmsh leaves a wedge the way round that it has it, which VTK calls inside out.
      const turned = shape.name === 'prism' ? theirs.map(([x, y, z]) => [y, x, z]) : theirs;
      const rounded = turned.map((point) => point.map((x) => Math.abs(+x.toFixed(9))));
      expect(vtkNodes(shape, 2).slice(0, rounded.length)).toEqual(rounded);
      expect(rounded.length).toBeGreaterThan(nodes.length);
    }
  });
});

it('writes Matrix Market from blocks, with all digits and without zeros', () => {
  const matrix = {
    nodes: 2,
    blockSize: 2,
    rowStart: Int32Array.of(0, 2, 3),
    columns: Int32Array.of(0, 1, 1),
    values: Float64Array.of(1, 2, 0, 4, 0, 0, 1 / 3, 0, 5, 0, 0, -1e-30),
  };
  expect([...matrixText(matrix, 'two\nlines')].join('').split('\n')).toEqual([
    '%%MatrixMarket matrix coordinate real general',
    '% two lines',
    '4 4 6',
    ...['1 1 1', '1 4 0.3333333333333333', '2 1 2', '2 2 4', '3 3 5', '4 4 -1e-30', ''],
  ]);
  expect([...vectorText(Float64Array.of(1, -2.5), 'b')].join('')).toBe(
    '%%MatrixMarket matrix array real general\n% b\n2 1\n1\n-2.5\n',
  );
});

it('keeps the old file if writing the new one fails', () => {
  const file = join(folder, 'kept.txt');
  writeFileSync(file, 'old');
  function* failing() {
    yield 'half';
    throw new Error('disk full');
  }
  expect(() => writeWholeFile(file, failing())).toThrow('disk full');
  expect(readFileSync(file, 'utf8')).toBe('old');
  expect(readdirSync(folder).filter((name) => name.startsWith('kept'))).toEqual(['kept.txt']);
});
