// Reports whose true values are known from closed forms or series. Each entry is
// [expression, value]; the values are computed here and owe nothing to the solver.
import { INCOMPRESSIBLE_VALUES } from './incompressible-values';
import { SHELL_VALUES } from './shell-values';
import { TEXTBOOK_VALUES } from './textbook-values';
import { MAGNET_VALUES, TRANSPORT_VALUES } from './transport-values';

const { PI, sin, cos, sinh, cosh, exp, log, sqrt, hypot, atan2 } = Math;

const oddSum = (term) =>
  Array.from({ length: 4000 }, (_, k) => term(2 * k + 1)).reduce((sum, value) => sum + value);

/** -Δu = 1 on the unit square, u = 0 on its boundary. */
const torsion = (x, y) =>
  (x * (1 - x)) / 2 -
  oddSum((n) => {
    const decay = (exp(-n * PI * y) + exp(-n * PI * (1 - y))) / (1 + exp(-n * PI));
    return (4 * sin(n * PI * x) * decay) / (n * PI) ** 3;
  });

const wedge = (exponent, x, y) =>
  hypot(x, y) ** exponent * sin(exponent * ((atan2(y, x) + 2 * PI) % (2 * PI)));

const wedgeProblem = (shape, exponent, extra = '') => `physics diffusion
  domain rectangle((-1, -1), (1, 1)) - ${shape}
  material m { conductivity = 1 }
  on boundary { u = (x^2 + y^2)^(${exponent} / 2) * sin(${exponent} * mod(atan2(y, x), 2*pi)) }
  ${extra}`;

const PLANE = [0.03, 0.005, 0.001];
const SOLID = [0.1, 0.03, 0.015];

export const KNOWN_VALUES = {
  ...SHELL_VALUES,

  torsion: {
    accuracies: PLANE,
    text: `physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 }
      in domain { source = 1 }
      on boundary { u = 0 }`,
    reports: [
      ['u at (0.31, 0.17)', torsion(0.31, 0.17)],
      ['max(u)', torsion(0.5, 0.5)],
      ['integral(u)', 1 / 12 - oddSum((n) => (16 * Math.tanh((n * PI) / 2)) / (n * PI) ** 5)],
      ['max(norm(flux))', 0.5 - oddSum((n) => 4 / ((n * PI) ** 2 * cosh((n * PI) / 2)))],
      ['reaction(on x == 0)', -0.25],
    ],
  },

  'L-shape': {
    accuracies: PLANE,
    text: `physics diffusion
      domain rectangle((-1, -1), (1, 1)) - rectangle((0, -1), (1, 0))
      material m { conductivity = 1 }
      in domain { source = 1 }
      on boundary { u = 0 }`,
    // The published value from hp elements.
    reports: [
      ['energy', 0.2140758036],
      ['mean(u)', 0.2140758036 / 3],
    ],
  },

  corner: {
    accuracies: PLANE,
    text: wedgeProblem('rectangle((0, -1), (1, 0))', 2 / 3),
    reports: [
      ['u at (-0.13, 0.08)', wedge(2 / 3, -0.13, 0.08)],
      ['norm(grad(u)) at (-0.4, 0.3)', (2 / 3) * 0.5 ** (-1 / 3)],
      ['reaction(on y == 0)', -1],
    ],
  },

  'half-held slit': {
    accuracies: [0.05, 0.02, 0.005],
    text: wedgeProblem('slit((0, 0), (1, 0))', 0.25, 'on y == 0 and normal.y > 0 { flux = 0 }'),
    reports: [
      ['u at (-0.5, -0.2)', wedge(0.25, -0.5, -0.2)],
      ['mean(u on y == 0 and normal.y > 0)', 0.8],
    ],
  },

  // The gradient has the size 1 / (2 √r), so these integrals converge slowly.
  slit: {
    accuracies: [0.1, 0.03, 0.01],
    text: wedgeProblem('slit((0, 0), (1, 0))', 0.5).replace(
      'rectangle((-1, -1), (1, 1))',
      'disc((0, 0), 1)',
    ),
    reports: [
      ['integral(dot(flux, normal) on y == 0)', 2],
      ['integral(norm(flux)^3)', PI / 2],
      ['integral(norm(flux)^3.5)', (8 * PI) / 2 ** 3.5],
      ['integral(1 / sqrt(x^2 + y^2))', 2 * PI],
      ['flux.x at (-0.7, 0.1)', sin(atan2(0.1, -0.7) / 2) / (2 * sqrt(hypot(0.7, 0.1)))],
    ],
  },

  pipe: {
    accuracies: PLANE,
    text: `physics heat
      let bore = disc((0, 0), 1)
      let skin = disc((0, 0), 3)
      domain skin - bore
      material m { conductivity = 2 }
      on bore { T = 400 }
      on skin { transfer = 5; ambient = 300 }`,
    reports: [
      ['reaction(on bore)', (200 * PI) / (log(3) / 2 + 1 / 15)],
      ['mean(T on skin)', 300 + 100 / 15 / (log(3) / 2 + 1 / 15)],
      ['T at (1.2, 0.5)', 400 - (50 * log(1.3)) / (log(3) / 2 + 1 / 15)],
      ['integral(1)', 8 * PI],
    ],
  },

  inclusion: {
    accuracies: PLANE,
    text: `physics diffusion
      let core = disc((0, 0), 1)
      domain rectangle((-3, -2), (2, 3))
      material m { conductivity = 1 }
      material hard in core { conductivity = 999 }
      on boundary { u = x - 0.998 * x / (x^2 + y^2) }`,
    reports: [
      ['mean(flux.x in hard)', -999 * 0.002],
      ['u at (1.5, 0.5) - u at (-2, 1)', 3.5 - 0.998 * (1.5 / 2.5 + 2 / 5)],
    ],
  },

  layer: {
    accuracies: PLANE,
    text: `physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = ((1, 0), (0, 9)); absorption = 400 - 9 * pi^2 }
      on x == 0 { u = cos(pi * y) }`,
    reports: [
      ['u at (0.1, 0.2)', (cos(0.2 * PI) * cosh(18)) / cosh(20)],
      ['integral(u^2)', (0.5 + sinh(40) / 80) / (2 * cosh(20) ** 2)],
    ],
  },

  'point source': {
    accuracies: PLANE,
    text: `physics diffusion
      domain disc((0, 0), 1)
      material m { conductivity = 1 }
      on boundary { u = 0 }
      at (0.5, 0) { source = 2 * pi }`,
    reports: [
      ['u at (-0.2, 0.3)', log((0.5 * hypot(2.2, 0.3)) / hypot(0.7, 0.3))],
      ['integral(u)', (PI / 2) * 0.75],
    ],
  },

  // Kirsch's infinite plate, cut out with its own tractions.
  hole: {
    accuracies: PLANE,
    text: `physics plane_stress
      domain rectangle((0, 0), (4, 3)) - disc((0, 0), 1)
      material m { young = 1; poisson = 0.3 }
      let q = 1 / (x^2 + y^2)
      let t = atan2(y, x)
      let along = 1 - q * (1.5*cos(2*t) + cos(4*t)) + 1.5 * q^2 * cos(4*t)
      let across = -q * (0.5*cos(2*t) - cos(4*t)) - 1.5 * q^2 * cos(4*t)
      let shear = -q * (0.5*sin(2*t) + sin(4*t)) + 1.5 * q^2 * sin(4*t)
      on x == 0 or y == 0 { symmetry }
      on x == 4 { traction = (along, shear) }
      on y == 3 { traction = (shear, across) }`,
    reports: [
      ['max(von_mises)', 3],
      ['min(syy)', -1],
      ['ux at (1, 0)', 3],
      ['sxx at (0.6, 0.8)', 0.64 * 1.56],
      ['sxx at (0, 2)', 1 + 0.5 / 4 + 1.5 / 16],
      ['(ux at (1, 0)) / (uy at (0, 1))', -3],
    ],
  },

  // The first term of Williams' series, mode I, with κ = 3 - 4ν and 2μ = 1.
  crack: {
    accuracies: PLANE,
    text: `physics plane_strain
      domain rectangle((-1, 0), (1, 1))
      material m { young = 1.3; poisson = 0.3 }
      let t = atan2(y, x)
      let size = (x^2 + y^2)^0.25 * (1.8 - cos(t))
      on y == 0 and x > 0 { symmetry }
      on abs(x) == 1 or y == 1 { ux = size * cos(t/2); uy = size * sin(t/2) }`,
    reports: [
      ['uy at (-0.3, 0)', 2.8 * sqrt(0.3)],
      ['syy at (0.4, 0)', 1 / sqrt(0.4)],
      ['reaction(on y == 0 and x > 0).y', -2],
    ],
  },

  'thick sphere': {
    accuracies: PLANE,
    text: `physics axisymmetric_elasticity
      let cavity = disc((0, 0), 1)
      domain (disc((0, 0), 2) - cavity) & rectangle((0, 0), (3, 3))
      material m { young = 1; poisson = 0.25 }
      on y == 0 { symmetry }
      on cavity { pressure = 7 }`,
    reports: [
      ['mean(dot(displacement, normal) on cavity)', -5.5],
      ['s1 at (0.9, 1.2)', 1 + 4 / 1.5 ** 3],
    ],
  },

  block: {
    accuracies: SOLID,
    text: `physics heat
      domain box((0, 0, 0), (1, 1, 1))
      material m { conductivity = 1 }
      on boundary { T = 0 }
      on z == 1 { T = sin(pi*x) * sin(pi*y) }`,
    reports: [
      [
        'T at (0.4, 0.3, 0.7)',
        (sin(0.4 * PI) * sin(0.3 * PI) * sinh(0.7 * PI * sqrt(2))) / sinh(PI * sqrt(2)),
      ],
      ['reaction(on z == 1)', (4 * sqrt(2)) / PI / Math.tanh(PI * sqrt(2))],
    ],
  },

  tube: {
    accuracies: SOLID.map((accuracy) => accuracy / 3),
    text: `physics elasticity
      let bore = disc((0, 0), 1)
      domain extrude((disc((0, 0), 2) - bore) & rectangle((0, 0), (3, 3)), 0 .. 0.5)
      material m { young = 1; poisson = 0.3 }
      on x == 0 or y == 0 or z == 0 { symmetry }
      on bore { pressure = 3 }`,
    reports: [
      ['ux at (1, 0, 0.2)', 0.7 + 1.3 * 4],
      ['max(s1)', 5],
      ['syy at (1, 0, 0.5)', 5],
      ['mean(uz on z == 0.5)', -0.3],
    ],
  },

  ...TEXTBOOK_VALUES,
  ...INCOMPRESSIBLE_VALUES,
  ...TRANSPORT_VALUES,
  ...MAGNET_VALUES,
};
