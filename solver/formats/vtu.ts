// VTK's XML format for unstructured grids, with compressed binary arrays.
import { deflateSync } from 'node:zlib';
import type { CellShape, ShapeName } from '../mesh/cell-shapes';
import { digitRows } from './element-types';

export interface VtuGrid {
  /** Three numbers a point. */
  points: Float64Array;
  blocks: VtuBlock[];
  pointFields: VtuField[];
  cellFields: VtuField[];
}

export interface VtuBlock {
  shape: CellShape;
  order: 1 | 2;
  /** The points of each cell, in the order of `vtkNodes`. */
  points: Int32Array;
}

export interface VtuField {
  name: string;
  components: number;
  values: Float64Array | Int32Array;
}

interface VtkCell {
  /** VTK's numbers for the cell at first and second order. */
  types: [number, number];
  /** For each node of second order, the corners in whose middle it lies. */
  nodes: string;
}

const VTK_CELLS: Record<ShapeName, VtkCell> = {
  segment: { types: [3, 21], nodes: '0 1 01' },
  triangle: { types: [5, 22], nodes: '0 1 2 01 12 20' },
  quadrilateral: { types: [9, 28], nodes: '0 1 2 3 01 12 23 30 0123' },
  tetrahedron: { types: [10, 24], nodes: '0 1 2 3 01 12 20 03 13 23' },
  hexahedron: {
    types: [12, 29],
    nodes:
      '0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567',
  },
  // The first triangle of VTK's wedge faces outwards.
  prism: { types: [13, 32], nodes: '0 2 1 3 5 4 02 21 10 35 54 43 03 25 14 0253 2145 1034' },
};

/** The bytes that are compressed together. */
const BLOCK_BYTES = 1 << 20;
/** Higher levels take far longer and gain little on floating-point numbers. */
const COMPRESSION_LEVEL = 1;
/** A multiple of three, so that the pieces of a base64 text join without padding. */
const BASE64_BYTES = 3 << 20;

/** The reference coordinates of the nodes of a cell, in VTK's order. */
export function vtkNodes(shape: CellShape, order: 1 | 2): number[][] {
  return digitRows(VTK_CELLS[shape.name].nodes)
    .filter((corners) => order === 2 || corners.length === 1)
    .map((corners) =>
      shape.corners[0].map(
        (_, axis) => corners.reduce((sum, i) => sum + shape.corners[i][axis], 0) / corners.length,
      ),
    );
}

/** The text of the file, in pieces. */
export function* vtuText({ points, blocks, pointFields, cellFields }: VtuGrid): Generator<string> {
  const { connectivity, offsets, types } = cellArrays(blocks);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" ';
  yield 'compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n';
  yield `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${types.length}">\n<Points>\n`;
  yield* dataArray('Points', 3, points);
  yield '</Points>\n<Cells>\n';
  yield* dataArray('connectivity', 1, connectivity);
  yield* dataArray('offsets', 1, offsets);
  yield* dataArray('types', 1, types);
  yield '</Cells>\n<PointData>\n';
  for (const { name, components, values } of pointFields)
    yield* dataArray(name, components, values);
  yield '</PointData>\n<CellData>\n';
  for (const { name, components, values } of cellFields) yield* dataArray(name, components, values);
  yield '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function cellArrays(blocks: VtuBlock[]): {
  connectivity: Int32Array;
  offsets: Int32Array;
  types: Uint8Array;
} {
  const widths = blocks.map(({ shape, order }) => vtkNodes(shape, order).length);
  const cells = blocks.reduce((sum, { points }, i) => sum + points.length / widths[i], 0);
  const connectivity = new Int32Array(blocks.reduce((sum, { points }) => sum + points.length, 0));
  const offsets = new Int32Array(cells);
  const types = new Uint8Array(cells);
  let cell = 0;
  let end = 0;
  blocks.forEach(({ shape, order, points }, i) => {
    connectivity.set(points, end);
    for (let left = points.length / widths[i]; left > 0; left--, cell++) {
      offsets[cell] = end += widths[i];
      types[cell] = VTK_CELLS[shape.name].types[order - 1];
    }
  });
  return { connectivity, offsets, types };
}

function* dataArray(
  name: string,
  components: number,
  values: Float64Array | Int32Array | Uint8Array,
): Generator<string> {
  const type =
    values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
  yield `<DataArray type="${type}" Name="${escapeAttribute(name)}"${width} format="binary">\n`;

  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const packed: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    const block = bytes.subarray(start, start + BLOCK_BYTES);
    packed.push(deflateSync(block, { level: COMPRESSION_LEVEL }));
  }
  const lastBytes = bytes.length - (packed.length - 1) * BLOCK_BYTES;
  const sizes = packed.map(({ length }) => length);
  const header = Uint32Array.from([packed.length, BLOCK_BYTES, lastBytes, ...sizes]);
  yield Buffer.from(header.buffer).toString('base64');
  const data = Buffer.concat(packed);
  for (let start = 0; start < data.length; start += BASE64_BYTES) {
    yield data.toString('base64', start, start + BASE64_BYTES);
  }
  yield '\n</DataArray>\n';
}

/** XML cannot hold control characters at all. */
function escapeAttribute(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
