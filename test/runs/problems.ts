// Problems for the tests of the command line and the editor.

/** -u'' = load between two cold ends, so u = load x (1 - x) / 2, which order 2 holds exactly. */
export const STRIP = `physics diffusion
let load = 8
domain rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
in domain { source = load }
on x == 0 or x == 1 { u = 0 }
mesh { cells = (8, 8) }
solver {
  preconditioner = jacobi
}
report middle = u at (0.5, 0.5)
expect middle = 1 within 0.01 %
`;

/** The strip with nothing that holds it, which only an inspection can tell. */
export const LOOSE = STRIP.replace('{ u = 0 }', '{ flux = 0 }');

export const FAILING = STRIP.replace('= jacobi', '= jacobi; method = cg; max_iterations = 2');

export const SWEPT = `${STRIP.replace('= 1 within', '= load / 8 within')}sweep load in [8, 16, 24]\n`;

export const COMPARED = `${STRIP}compare [jacobi, multigrid]\n`;

/** Creeps towards millions of unknowns, so it runs until it is cancelled. */
export const ENDLESS = `physics diffusion
domain rectangle((-1, -1), (1, 1)) - rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
mesh { order = 1 }
adapt { accuracy = 0.001 %; marking = 5 %; max_unknowns = 3000000 }
report total = integral(u)
expect total > 0
`;

export const INACCURATE = ENDLESS.replace(
  'marking = 5 %; max_unknowns = 3000000',
  'max_unknowns = 2000',
);

/** The unit square in two triangles, with its left edge in a group of the given name. */
export function squareMesh(group) {
  return [
    ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat'],
    ...['$PhysicalNames', '2', `1 1 "${group}"`, '2 2 "body"', '$EndPhysicalNames'],
    ...['$Nodes', '4', '1 0 0 0', '2 1 0 0', '3 1 1 0', '4 0 1 0', '$EndNodes'],
    ...[
      '$Elements',
      '3',
      '1 1 2 1 1 4 1',
      '2 2 2 2 1 1 2 3',
      '3 2 2 2 1 1 3 4',
      '$EndElements',
      '',
    ],
  ].join('\n');
}

export const IMPORTED = `physics diffusion
domain file("square.msh")
material a { conductivity = 1 }
in domain { source = 2 }
on "left" { u = 0 }
mesh { refine = 1 }
report tip = u at (1, 0.5)
`;

/** A solid that is not layered, and so needs Gmsh. */
export const BALL = `physics diffusion
domain sphere((0, 0, 0), 1)
material a { conductivity = 1 }
on boundary { u = 0 }
`;
