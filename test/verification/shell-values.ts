// Reports on shells whose true values are known from closed forms or series, as in known-values.ts.
import { solve as solveDense, Matrix } from 'ml-matrix';

const { PI, sin, cos, exp, log } = Math;

const ACCURACIES = [0.05, 0.015, 0.005];

const rigidityOf = (young, poisson, thickness) =>
  (young * thickness ** 3) / (12 * (1 - poisson ** 2));

function solved(rows, rightHandSide) {
  return solveDense(new Matrix(rows), Matrix.columnVector(rightHandSide)).getColumn(0);
}

function doubleSum(count, term) {
  let sum = 0;
  for (let m = 0; m < count; m++) for (let n = 0; n < count; n++) sum += term(m, n);
  return sum;
}

/** For a series whose tail falls like 1 / count². */
function extrapolated(count, term) {
  return (4 * doubleSum(2 * count, term) - doubleSum(count, term)) / 3;
}

/** Navier's series for a hinged plate of 1 by 1.5 with D = 1, under a unit pressure. */
function navier(weight) {
  return doubleSum(400, (i, j) => {
    const [p, q] = [(2 * i + 1) * PI, ((2 * j + 1) * PI) / 1.5];
    return (16 / (1.5 * p * q * (p ** 2 + q ** 2) ** 2)) * weight(p, q);
  });
}

const PLATE = `physics shell
  shell plate(a in 0 .. 1, b in 0 .. 1.5) { surface = (a, b, 0); thickness = 0.01 }
  material m { young = 12 * 0.91e6; poisson = 0.3 }
  on boundary { hinged }`;

/** A ring from r = 0.3, where it is free, to r = 1, where it is clamped, with D = 1. */
const ring = (() => {
  // The value and two derivatives of r⁴/64 - 0.09 r² log(r)/8, which carries the load, and of the rest.
  const loaded = (r) => [
    r ** 4 / 64 - (0.09 * r ** 2 * log(r)) / 8,
    r ** 3 / 16 - (0.09 * r * (2 * log(r) + 1)) / 8,
    (3 * r ** 2) / 16 - (0.09 * (2 * log(r) + 3)) / 8,
  ];
  const free = [(r) => [r ** 2, 2 * r, 2], (r) => [log(r), 1 / r, -1 / r ** 2], () => [1, 0, 0]];
  const moment = (shape, r) => -(shape(r)[2] + (0.3 * shape(r)[1]) / r);
  const conditions = [
    (shape) => shape(1)[0],
    (shape) => shape(1)[1],
    (shape) => moment(shape, 0.3),
  ];
  const weights = solved(
    conditions.map((condition) => free.map(condition)),
    conditions.map((condition) => -condition(loaded)),
  );
  const whole = (r) =>
    loaded(r).map((part, order) =>
      free.reduce((sum, shape, at) => sum + weights[at] * shape(r)[order], part),
    );
  return { deflection: (r) => whole(r)[0], moment: (r) => moment(whole, r) };
})();

/** A long tube of radius 1, clamped at b = 0, under a unit pressure. Poisson's ratio is 0. */
function clampedTube(thickness) {
  const rigidity = rigidityOf(1e6, 0, thickness);
  const bedding = 1e6 * thickness + rigidity;
  const decay = (bedding / (4 * rigidity)) ** 0.25;
  const bulge = (b) => (1 - exp(-decay * b) * (cos(decay * b) + sin(decay * b))) / bedding;
  const probe = 1.3 / decay;
  return {
    // At 5 % the layer is too coarse for the moments to get a bar.
    accuracies: ACCURACIES.slice(1),
    text: `physics shell
      shell tube(a in 0 .. 2 * pi, b in 0 .. 2) { surface = (cos(a), sin(a), b); thickness = ${thickness} }
      material m { young = 1e6; poisson = 0 }
      on b == 0 { clamped }
      on b == 2 { symmetry }
      in domain { pressure = 1 }`,
    reports: [
      ['max(un)', bulge(PI / decay)],
      [`un at (1, ${probe})`, bulge(probe)],
      ['m22 at (1, 0)', -1 / (2 * decay ** 2)],
      ['max(m22)', exp(-PI / 2) / (2 * decay ** 2)],
    ],
  };
}

/**
 * One Fourier mode of Koiter's equations on a tube of radius 1 with t = 0.01, E = 1e6 and ν = 0.3:
 * the response to the pressure cos(n a) cos(k b).
 */
function tubeMode(n, k) {
  // By the amplitudes around, along and across the tube: the components 11, 22 and 12.
  const stretching = [
    [n, 0, 1],
    [0, k, 0],
    [-k / 2, -n / 2, 0],
  ];
  const bending = [
    [-2 * n, 0, -(n ** 2) - 1],
    [0, 0, -(k ** 2)],
    [k, 0, n * k],
  ];
  const [membrane, flexural] = [1e4 / 0.91, rigidityOf(1e6, 0.3, 0.01)];
  const work = ([e11, e22, e12], i, j) =>
    e11[i] * (e11[j] + 0.3 * e22[j]) + e22[i] * (e22[j] + 0.3 * e11[j]) + 1.4 * e12[i] * e12[j];
  const entry = (i, j) => membrane * work(stretching, i, j) + flexural * work(bending, i, j);

  const [k00, k01, k11, k02, k12] = [
    entry(0, 0),
    entry(0, 1),
    entry(1, 1),
    entry(0, 2),
    entry(1, 2),
  ];
  const determinant = k00 * k11 - k01 ** 2;
  const shape = [(k01 * k12 - k11 * k02) / determinant, (k01 * k02 - k00 * k12) / determinant, 1];
  const un = 1 / (entry(2, 2) + k02 * shape[0] + k12 * shape[1]);
  const strain = (row) => un * (row[0] * shape[0] + row[1] * shape[1] + row[2]);
  return {
    un,
    n22: membrane * (strain(stretching[1]) + 0.3 * strain(stretching[0])),
    m11: -flexural * (strain(bending[0]) + 0.3 * strain(bending[1])),
  };
}

const QUARTER_TUBE = `physics shell
  shell tube(a in 0 .. pi / 2, b in 0 .. 1) { surface = (cos(a), sin(a), b); thickness = 0.01 }
  material m { young = 1e6; poisson = 0.3 }
  on a == 0 or a == pi / 2 or b == 0 { symmetry }
  on b == 1 { diaphragm }`;

const wave = tubeMode(6, PI / 2);

/** Under two opposite unit forces, at the angle a from one of them. */
const pinched = (a) =>
  extrapolated(
    200,
    (m, n) => ((n === 0 ? 1 : 2) / PI) * cos(2 * n * a) * tubeMode(2 * n, (m + 0.5) * PI).un,
  );

export const SHELL_VALUES = {
  'hinged plate': {
    accuracies: ACCURACIES,
    text: `${PLATE}\nin domain { pressure = 1 }`,
    reports: [
      ['uz at (0.31, 0.4)', navier((p, q) => sin(0.31 * p) * sin(0.4 * q))],
      ['max(m11)', navier((p, q) => (p ** 2 + 0.3 * q ** 2) * sin(p / 2) * sin(0.75 * q))],
      ['m12 at (0.2, 0.3)', navier((p, q) => -0.7 * p * q * cos(0.2 * p) * cos(0.3 * q))],
      ['energy', navier((p, q) => 4 / (p * q))],
    ],
  },

  'plate under a point force': {
    accuracies: ACCURACIES,
    text: `${PLATE}\nat (0.3, 0.6) { force = (0, 0, 1) }`,
    reports: [
      [0.3, 0.6],
      [0.62, 1],
    ].map(([a, b]) => [
      `uz at (${a}, ${b})`,
      extrapolated(200, (i, j) => {
        const [p, q] = [(i + 1) * PI, ((j + 1) * PI) / 1.5];
        return (
          (4 * sin(0.3 * p) * sin(0.6 * q) * sin(a * p) * sin(b * q)) /
          (1.5 * (p ** 2 + q ** 2) ** 2)
        );
      }),
    ]),
  },

  ring: {
    accuracies: ACCURACIES,
    text: `physics shell
      shell ring(r in 0.3 .. 1, a in 0 .. 2 * pi) { surface = (r * cos(a), r * sin(a), 0); thickness = 0.01 }
      material m { young = 12 * 0.91e6; poisson = 0.3 }
      on r == 1 { clamped }
      in domain { pressure = 1 }`,
    reports: [
      ['max(uz)', ring.deflection(0.3)],
      ['min(m11)', ring.moment(1)],
      ['m11 at (0.55, 1)', ring.moment(0.55)],
    ],
  },

  'clamped tube': clampedTube(0.01),
  'very thin clamped tube': clampedTube(1e-4),

  'tube under a wave': {
    accuracies: ACCURACIES,
    text: `${QUARTER_TUBE}\nin domain { pressure = cos(6 * a) * cos(pi * b / 2) }`,
    reports: [
      ['un at (0.1, 0.3)', wave.un * cos(0.6) * cos(0.15 * PI)],
      ['n22 at (0.45, 0.1)', wave.n22 * cos(2.7) * cos(0.05 * PI)],
      ['max(m11)', Math.abs(wave.m11)],
    ],
  },

  'pinched tube': {
    accuracies: ACCURACIES.map((accuracy) => 2 * accuracy),
    text: `${QUARTER_TUBE}\nat (0, 0) { force = (0.25, 0, 0) }`,
    reports: [
      ['un at (0, 0)', pinched(0)],
      ['un at (0.3, 0)', pinched(0.3)],
    ],
  },
};
