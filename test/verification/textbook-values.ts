// Known values from textbooks of heat transfer and strength of materials, laid out as in known-values.ts.
const { PI, log, sqrt, acosh } = Math;

const COARSE = [0.05, 0.01];

/** Of the logarithmic temperature in a tube of radii 1 and 2, with E α ΔT = 1 and ν = 0.3. */
const hoopStress = (weight) => (1 - weight * log(2)) / (1.4 * log(2));

export const TEXTBOOK_VALUES = {
  'rotating disc': {
    accuracies: COARSE,
    text: `physics plane_stress
      domain disc((0, 0), 1) & rectangle((0, 0), (2, 2))
      material m { young = 1; poisson = 0.3; density = 1 }
      on x == 0 or y == 0 { symmetry }
      in domain { gravity = (x, y) }
      mesh { order = 1 }`,
    reports: [
      ['max(von_mises)', 3.3 / 8],
      ['syy at (1, 0)', 0.7 / 4],
      ['reaction(on x == 0).x', -1 / 3],
    ],
  },

  'hot tube': {
    accuracies: [0.01, 0.001],
    text: `physics plane_strain
      domain (disc((0, 0), 2) - disc((0, 0), 1)) & polygon([(0, 0), (3, 0), (3, 1.5)])
      material m { young = 1; poisson = 0.3; expansion = 1 }
      on y == 0 or y == x / 2 { symmetry }
      in domain { temperature_change = log(2 / sqrt(x^2 + y^2)) / log(2) }`,
    reports: [
      ['syy at (1, 0)', hoopStress(8 / 3)],
      ['max(s1)', hoopStress(2 / 3)],
    ],
  },

  // Hertz: two opposite forces on a disc.
  'split cylinder': {
    accuracies: COARSE,
    text: `physics plane_stress
      domain disc((0, 0), 1) & rectangle((0, 0), (2, 2))
      material m { young = 1; poisson = 0.2 }
      on x == 0 or y == 0 { symmetry }
      at (0, 1) { force = (0, -0.5) }`,
    reports: [
      ['syy at (0, 0)', -3 / PI],
      ['max(sxx on y == 0)', 1 / PI],
      ['ux at (1, 0)', (4 / PI - 0.8) / 2],
    ],
  },

  // Saint-Venant, with a unit twist and shear modulus.
  'elliptic shaft': {
    accuracies: [0.02],
    text: `physics elasticity
      domain extrude(ellipse((0, 0), (2, 1)), 0 .. 1)
      material m { young = 2.6; poisson = 0.3 }
      on z == 0 or z == 1 { ux = -z * y; uy = z * x }
      at (0, 0, 0) { uz = 0 }`,
    reports: [
      ['max(von_mises)', 1.6 * sqrt(3)],
      ['sxz at (0, 1, 0.5)', -1.6],
      ['integral(x * syz - y * sxz on z == 1)', 1.6 * PI],
    ],
  },

  // Two line charges at the distance √96 from the middle between them.
  'eccentric cable': {
    accuracies: COARSE,
    text: `physics diffusion
      let core = disc((4, 0), 2)
      domain disc((0, 0), 10) - core
      material m { conductivity = 1 }
      on boundary { u = 0 }
      on core { u = 1 }`,
    reports: [
      ['reaction(on core)', (2 * PI) / acosh(2.2)],
      ['max(norm(flux))', sqrt(96) / 16 / acosh(2.2)],
    ],
  },

  // The harmonic mean of the conductivity is √0.19.
  'periodic laminate': {
    accuracies: COARSE,
    text: `physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 1 + 0.9 * sin(2*pi*x) }
      on x == 0 or x == 1 { periodic = (1, 0) }
      in domain { source = 1.8 * pi * cos(2*pi*x) }
      at (0, 0) { u = 0 }`,
    reports: [
      ['1 - mean(flux.x)', sqrt(0.19)],
      ['grad(u).x at (0, 0.5)', sqrt(0.19) - 1],
    ],
  },
};
