import { parseMeshFile } from '../../solver/formats/mesh-file';
import { cellsOf, cellVolume, mean, pointOf } from '../mesh/checks';

/** The square [0, 2] x [0, 1] as two triangles and a quadrilateral, with the quirks of real files. */
export const SQUARES_22 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 1 "left edge"
2 1 "soft"
2 2 "all"
$EndPhysicalNames
$Nodes
7
10 0 0 0
20 1 0 0
30 2 0 0
2000000000 2 1 0
50 1 1 0
60 0 1 0
70 9 9 9
$EndNodes
$Elements
7
1 1 2 1 1 60 10
2 1 2 7 2 30 2000000000
3 2 2 1 1 10 20 50
4 2 2 1 1 10 50 60
5 2 2 2 1 10 20 50
6 2 2 2 1 10 50 60
7 3 2 2 2 20 50 2000000000 30
$EndElements
`;

export const SQUARE_41 = `$MeshFormat
4.1 0 8
$EndMeshFormat
$Entities
0 1 1 0
1 0 0 0 0 1 0 1 5 0
1 0 0 0 1 1 0 0 0
$EndEntities
$Nodes
1 4 1 4
2 1 0 4
1
2
3
4
0 0 0
1 0 0
1 1 0
0 1 0
$EndNodes
$Elements
2 3 1 3
1 1 1 1
1 4 1
2 1 2 2
2 1 2 3
3 1 3 4
$EndElements
`;

/** Two unit cubes along x. */
export const CUBES_INP = `*Heading
** two cubes
*node, nset=All
1, 0, 0, 0
2, 1.D0, 0, 0
3, 1, 1
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
21, 2, 0, 0
22, 2, 1, 0
23, 2, 0, 1
24, 2, 1, 1
*Element, type=c3d8r,
  elset=First
1, 1, 2, 3, 4,
   5, 6, 7, 8
*ELEMENT, TYPE=C3D8
9, 2, 21, 22, 3, 6, 23, 24, 7
*Nset, Nset=Right, Generate
21, 2000000000
*NSET, NSET=Hinge
1, 4,
*ELSET, ELSET=Both
first, 9
*Surface, name="Top, all"
BOTH, s2
*NODE PRINT, NSET=All
U
`;

export function parse(content, others = {}) {
  const read = (path) =>
    Buffer.from(others[path.split(/[\\/]/).pop()] ?? (path === 'sample' ? content : null));
  return parseMeshFile('sample', read);
}

export function groupOf(file, name, dimension?) {
  return file.groups.find(
    (group) =>
      (group.name === name || group.number === name) &&
      (dimension ?? group.dimension) === group.dimension,
  );
}

export function faceCentres({ mesh }, group) {
  return cellsOf(mesh)
    .flatMap((cell) => cell.faces.filter((face) => group.patches.includes(face.patch)))
    .map((face) => mean(face.vertices.map((vertex) => pointOf(mesh, vertex))))
    .sort();
}

export function groupVolume({ mesh }, group) {
  const cells = cellsOf(mesh).filter((cell) => group.regions.includes(cell.region));
  return cells.reduce((sum, cell) => sum + cellVolume(mesh, cell), 0);
}
