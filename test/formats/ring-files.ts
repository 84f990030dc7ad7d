// Files that Gmsh itself writes, in every format, shape and order.
import { runGmshScript } from './tools';

/** A quarter of a ring of radii 1 and 2, drawn clockwise. */
const RING = `
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Circle(1) = {2, 1, 5}; Line(2) = {5, 4}; Circle(3) = {4, 1, 3}; Line(4) = {3, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 5; Transfinite Curve{2, 4} = 2; Transfinite Surface{1};`;
const PLANE = 'Physical Surface("body") = {1}; Physical Curve("bore") = {1};';
const solid = (layers) => `out[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; ${layers}};
Physical Volume("body") = {out[1]}; Physical Surface("bore") = {out[2]};`;
const MODELS = {
  triangle: PLANE,
  quadrilateral: `Recombine Surface{1}; ${PLANE}`,
  tetrahedron: solid(''),
  prism: solid('Recombine;'),
  hexahedron: `Recombine Surface{1}; ${solid('Recombine;')}`,
};
export const FORMATS = {
  'a.msh': 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 0;',
  'b.msh': 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;',
  'c.msh': 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 0; Mesh.SaveParametric = 1;',
  'd.msh': 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 1; Mesh.SaveParametric = 0;',
  'e.inp': '',
};

export const SHAPES = Object.keys(MODELS);

/** Each format as `linear-…` and `curved-…`, and `complete.msh` and `partitioned.msh`. */
export function writeRingFiles(folder, shape) {
  const saves = (prefix) =>
    Object.entries(FORMATS)
      .map(([name, options]) => `${options} Save "${prefix}${name}";`)
      .join('\n');
  runGmshScript(
    folder,
    `${RING}${MODELS[shape]}
      Mesh 3; ${saves('linear-')}
      SetOrder 2; Save "complete.msh";
      Delete Meshes; Mesh 3; Mesh.SecondOrderIncomplete = 1; SetOrder 2; ${saves('curved-')}
      PartitionMesh 2; Save "partitioned.msh";\n`,
  );
}
