// Known values of rubber and of creeping flow, laid out as in known-values.ts.
const { PI, sin, cos, tanh, sqrt, log } = Math;

const PLANE = [0.03, 0.008, 0.002];

/** A vortex in the unit square with walls at rest, and the force that drives it. */
export const VORTEX = `physics stokes
  domain rectangle((0, 0), (1, 1))
  material fluid { viscosity = 1 }
  on boundary { no_slip }
  let viscous = 2 * pi^3 * (sin(2*pi*y) * (1 - 2 * cos(2*pi*x)), sin(2*pi*x) * (2 * cos(2*pi*y) - 1))
  in domain { force = viscous - 10 * pi * (sin(pi*x) * cos(pi*y), cos(pi*x) * sin(pi*y)) }
  exact velocity = pi * (sin(pi*x)^2 * sin(2*pi*y), -sin(2*pi*x) * sin(pi*y)^2)
  exact p = 10 * cos(pi*x) * cos(pi*y)`;

/** The flow through a square duct of side 1 under a unit gradient of pressure. */
const DUCT_FLOW = Array.from({ length: 200 }, (_, k) => 2 * k + 1).reduce(
  (flow, n) => flow - (16 * tanh((n * PI) / 2)) / (n * PI) ** 5,
  1 / 12,
);

/** On a cylinder of radius a that moves at unit speed inside one of radius 1 (Stokes 1851). */
const dragInPipe = (a) => (4 * PI) / (log(1 / a) - (1 - a * a) / (1 + a * a));

export const INCOMPRESSIBLE_VALUES = {
  vortex: {
    accuracies: PLANE,
    text: VORTEX,
    reports: [
      ['ux at (0.3, 0.2)', PI * sin(0.3 * PI) ** 2 * sin(0.4 * PI)],
      ['p at (0.3, 0.2)', 10 * cos(0.3 * PI) * cos(0.2 * PI)],
      ['integral(p^2)', 25],
      ['max(p)', 10],
      ['energy', 2 * PI ** 4],
      ['reaction(on x == 0).y', PI ** 2],
    ],
  },

  'cylinder in a pipe': {
    accuracies: PLANE,
    text: `physics stokes
      let post = disc((0, 0), 0.25)
      domain disc((0, 0), 1) - post
      material fluid { viscosity = 1 }
      on boundary { no_slip }
      on post { velocity = (1, 0) }`,
    reports: [
      ['reaction(on post).x', dragInPipe(0.25)],
      ['energy', dragInPipe(0.25)],
    ],
  },

  // Far from the inlet the flow is Poiseuille's, to 1e-8.
  'plug inflow': {
    accuracies: [0.1, 0.02],
    text: `physics stokes
      domain rectangle((0, 0), (6, 1))
      material fluid { viscosity = 1 }
      on y == 0 or y == 1 { no_slip }
      on x == 0 { velocity = (1, 0) }`,
    reports: [
      ['ux at (3, 0.5)', 1.5],
      ['p at (2.8, 0.3) - p at (3.3, 0.3)', 6],
    ],
  },

  duct: {
    accuracies: [0.2, 0.05],
    text: `physics stokes
      domain box((0, 0, 0), (1, 1, 1))
      material fluid { viscosity = 1 }
      on boundary { no_slip }
      on x == 0 or x == 1 { pressure = 1 - x; uy = 0; uz = 0 }`,
    reports: [
      ['integral(ux on x == 1)', DUCT_FLOW],
      ['mean(p)', 0.5],
      ['reaction(on y == 0).x', -0.25],
    ],
  },

  // Lamé: u = 2 / r, and the mean stress is 1 / 3.
  'rubber tube': {
    accuracies: PLANE,
    text: `physics plane_strain
      let bore = disc((0, 0), 1)
      domain (disc((0, 0), 2) - bore) & rectangle((0, 0), (3, 3))
      material rubber { young = 1; poisson = 0.5 }
      on x == 0 or y == 0 { symmetry }
      on bore { pressure = 1 }`,
    reports: [
      ['ux at (1, 0)', 2],
      ['max(s1)', 5 / 3],
      ['szz at (1.2, 0.3)', 1 / 3],
      ['von_mises at (1, 1)', 2 / sqrt(3)],
      ['energy', PI],
    ],
  },

  // u = c / r² in both layers, and the pressure jumps between them.
  'rubber ball in two layers': {
    accuracies: PLANE,
    text: `physics axisymmetric_elasticity
      let cavity = disc((0, 0), 1)
      domain (disc((0, 0), 4) - cavity) & rectangle((0, 0), (5, 5))
      material hard { young = 30; poisson = 0.5 }
      material soft in disc((0, 0), 2) { young = 3; poisson = 0.5 }
      on y == 0 { symmetry }
      on cavity { pressure = 4 * (1 - 1/8) + 40 * (1/8 - 1/64) }`,
    reports: [
      ['ux at (1, 0)', 1],
      ['szz at (1.8, 0)', 6 / 1.8 ** 3 - 4 * (1 / 1.8 ** 3 - 1 / 8) - 40 * (1 / 8 - 1 / 64)],
      ['mean(szz on disc((0, 0), 4))', 60 / 64],
    ],
  },
};

for (const name of ['vortex', 'cylinder in a pipe']) {
  const { text, reports } = INCOMPRESSIBLE_VALUES[name];
  INCOMPRESSIBLE_VALUES[`${name}, nonconforming`] = {
    accuracies: [0.4, 0.2],
    text: `${text}\nmesh { element = crouzeix_raviart }`,
    reports,
  };
}

// Lamé again: u = (1 + ν) / 3 · ((1 - 2 ν) r + 4 / r).
INCOMPRESSIBLE_VALUES['rubber tube, reduced'] = {
  accuracies: [0.1, 0.03],
  text: `${INCOMPRESSIBLE_VALUES['rubber tube'].text.replace('0.5', '0.499')}
    mesh { element = reduced_p1 }`,
  reports: [
    ['ux at (1, 0)', (1.499 / 3) * 4.002],
    ['max(s1)', 5 / 3],
    ['szz at (1.2, 0.3)', (2 * 0.499) / 3],
  ],
};
