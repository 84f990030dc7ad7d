// Known values for lines, flows and magnets, in the form of known-values.ts.
const { PI, sin, cos, exp, log, sqrt, hypot, atan2 } = Math;

const PLANE = [0.03, 0.005, 0.001];
const MU0 = 4e-7 * PI;

/** The slowest mode of a channel with plug flow, for k = 0.01. */
const DECAY = (sqrt(1 + 4e-4 * PI ** 2) - 1) / 0.02;

/** In the swirl b = 20 (-y, x) / r², the real part of r^m e^(iθ) is a solution if m² = 1 + 20 i. */
const [GROWTH, TWIST] = [1, -1].map((sign) => sqrt((hypot(1, 20) + sign) / 2));
const spiral = (x, y) => hypot(x, y) ** GROWTH * cos(atan2(y, x) + TWIST * log(hypot(x, y)));

export const TRANSPORT_VALUES = {
  'layer on a line': {
    accuracies: PLANE,
    text: `physics diffusion
      domain interval(0, 1)
      material m { conductivity = 1e-4; velocity = 1 }
      in domain { source = 1 }
      on boundary { u = 0 }`,
    reports: [
      ['u at 0.9998', 0.9998 - exp(-2)],
      ['max(u)', 1 - 1e-4 * (1 + log(1e4))],
      ['flux at 1', 1 - 1e-4],
      ['energy', 0.5 - 1e-4],
    ],
  },
  fin: {
    accuracies: PLANE,
    text: `physics heat
      domain interval(0, 1)
      material m { conductivity = 1; absorption = 25 }
      on x == 0 { T = 1 }`,
    reports: [
      ['T at 0.37', Math.cosh(3.15) / Math.cosh(5)],
      ['reaction(on x == 0)', 5 * Math.tanh(5)],
    ],
  },
  channel: {
    accuracies: PLANE,
    text: `physics diffusion
      domain rectangle((0, 0), (4, 1))
      material m { conductivity = 0.01; velocity = (1, 0) }
      on boundary { u = 0 }
      on x == 0 { u = sin(pi * y) }
      on x == 4 { transfer = ${0.01 * DECAY}; ambient = 0 }`,
    reports: [
      ['u at (3.1, 0.3)', exp(-3.1 * DECAY) * sin(0.3 * PI)],
      ['mean(u on x == 4)', (2 / PI) * exp(-4 * DECAY)],
      ['reaction(on y == 0)', (-0.01 * PI * (1 - exp(-4 * DECAY))) / DECAY],
      ['flux.y at (2, 0)', -0.01 * PI * exp(-2 * DECAY)],
    ],
  },
  'outflow layers': {
    accuracies: [0.03, 0.01, 0.005],
    text: `physics diffusion
      domain rectangle((0, 0), (1, 1))
      material m { conductivity = 0.02; velocity = (1, 0.5) }
      on boundary { u = (1 - exp(50 * (x - 1))) * (1 - exp(25 * (y - 1))) }`,
    reports: [
      ['u at (0.98, 0.96)', (1 - exp(-1)) ** 2],
      ['integral(u)', 0.98 * 0.96],
      ['reaction(on x == 1)', -0.96],
    ],
  },
  'layer too thin to resolve': {
    accuracies: [0.3, 0.03, 0.005],
    text: `physics diffusion
      domain rectangle((0, 0), (1, 0.5))
      material m { conductivity = 1e-7; velocity = (1, 0) }
      in domain { source = cos(x) }
      on x == 0 or x == 1 { u = 0 }`,
    reports: [
      ['u at (0.6, 0.2)', sin(0.6) + 1e-7 * (cos(0.6) - 1)],
      ['mean(u)', 1 - cos(1) - 1e-7],
    ],
  },
  swirl: {
    accuracies: PLANE,
    text: `physics diffusion
      domain disc((0, 0), 2) - disc((0, 0), 1)
      let r = sqrt(x^2 + y^2)
      let turn = ${TWIST} * log(r)
      material m { conductivity = 1; velocity = 20 * (-y, x) / r^2 }
      on boundary { u = r^(${GROWTH} - 1) * (x * cos(turn) - y * sin(turn)) }`,
    reports: [
      ['u at (1.2, 0.7)', spiral(1.2, 0.7)],
      ['integral(u^2)', (PI * (2 ** (2 * GROWTH + 2) - 1)) / (2 * GROWTH + 2)],
    ],
  },
  duct: {
    accuracies: [0.1, 0.03],
    text: `physics diffusion
      domain box((0, 0, 0), (1, 1, 1))
      material m { conductivity = 1; velocity = (2 * pi^2 - 1, 0, 0) }
      on boundary { u = 0 }
      on x == 0 { u = sin(pi * y) * sin(pi * z) }
      on x == 1 { transfer = 1; ambient = 0 }`,
    reports: [
      ['u at (0.6, 0.3, 0.4)', exp(-0.6) * sin(0.3 * PI) * sin(0.4 * PI)],
      ['mean(u on x == 1)', (4 / PI ** 2) * exp(-1)],
    ],
  },
};

const reluctivity = (b) => 400 + (8e5 * b ** 8) / (b ** 8 + 2.5 ** 8);
const IRON = 'reluctivity = 400 + 8e5 * B^8 / (B^8 + 2.5^8)';

/** Where a rising function of B has a value. */
function fluxFor(rising, value) {
  let [low, high] = [0, 10];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    if (rising(middle) < value) low = middle;
    else high = middle;
  }
  return low;
}

/** By Ampère's law, around a current of 1000 π. */
const inRing = (radius) => fluxFor((b) => b * reluctivity(b), 500 / radius);
const overRing = (value) =>
  Array.from({ length: 4000 }, (_, step) => value(0.02 + (step + 0.5) * 2.5e-6) * 2.5e-6).reduce(
    (sum, part) => sum + part,
  );

/** The field in a round bar across a field of 0.9 T is uniform. */
const IN_BAR = fluxFor((b) => b + MU0 * b * reluctivity(b), 1.8);

export const MAGNET_VALUES = {
  'round magnet': {
    accuracies: PLANE,
    text: `physics magnetostatics
      domain disc((0, 0), 4)
      material air { permeability = 1 }
      material magnet in disc((0, 0), 1) { permeability = 1; remanence = (1.2, 0) }
      on boundary { A = 0 }`,
    reports: [
      ['mean(B.x in magnet)', 0.6 * (1 - 1 / 16)],
      ['B.x at (2, 0)', 0.6 * (1 / 4 - 1 / 16)],
      ['energy', (1.2 * 0.6 * (1 - 1 / 16) * PI) / MU0],
    ],
  },
  'saturated ring': {
    accuracies: [0.03, 0.003, 0.001],
    text: `physics magnetostatics
      domain disc((0, 0), 0.05)
      material air { permeability = 1 }
      material iron in disc((0, 0), 0.03) - disc((0, 0), 0.02) { ${IRON} }
      in disc((0, 0), 0.01) { current = 1e7 }
      on boundary { A = 0 }`,
    reports: [
      ['norm(B) at (0.024, 0.007)', inRing(0.025)],
      ['norm(H) at (0.024, 0.007)', 2e4],
      ['A at (0.02, 0) - A at (0.03, 0)', overRing(inRing)],
      ['integral(dot(B, H) in iron)', 1000 * PI * overRing(inRing)],
      ['reaction(on boundary)', -1000 * PI],
    ],
  },
  'saturated bar': {
    accuracies: PLANE,
    text: `physics magnetostatics
      domain rectangle((-3, -2), (2, 3))
      material air { permeability = 1 }
      material iron in disc((0, 0), 1) { ${IRON} }
      on boundary { A = y * (0.9 + ${IN_BAR - 0.9} / (x^2 + y^2)) }`,
    reports: [
      ['B.x at (0.3, 0.2)', IN_BAR],
      ['mean(H.x in iron)', IN_BAR * reluctivity(IN_BAR)],
      ['A at (1, 1)', 0.9 + (IN_BAR - 0.9) / 2],
    ],
  },
};
