// Problems with known solutions, without their mesh block. The loads were derived by hand.

const WAVES = `
let s = sin(pi*x) * sin(pi*y)
let c = cos(pi*x) * cos(pi*y)`;

const planeElasticity = (physics, lambda) => `physics ${physics}${WAVES}
domain rectangle((0, 0), (1, 1))
let mu = 1 / 2.6
let lambda = ${lambda}
let f = pi^2 * ((lambda + 3*mu) * s - (lambda + mu) * c)
material m { young = 1; poisson = 0.3 }
in domain { force = (f, f) }
on boundary { fixed }
exact displacement = (s, s)`;

export const ON_SQUARE = {
  diffusion: `physics diffusion${WAVES}
domain rectangle((0, 0), (1, 1))
material m { conductivity = ((2, 1), (1, 3)); absorption = 2 }
in domain { source = pi^2 * (5*s - 2*c) + 2*s }
on boundary { u = 0 }
exact u = s`,

  heat: `physics heat
domain rectangle((0, 0), (1, 1))
let known = exp(x) * cos(2*y)
material m { conductivity = 1 + x }
in domain { source = (3*(1 + x) - 1) * known }
on x == 0 { T = known }
on x == 1 { transfer = 4; ambient = 1.5 * known }
on y == 1 { flux = -2 * (1 + x) * exp(x) * sin(2) }
exact T = known`,

  plane_stress: planeElasticity('plane_stress', '0.3 / 0.91'),
  plane_strain: planeElasticity('plane_strain', '0.3 / 0.52'),
};

export const ON_CUBE = {
  diffusion: `physics diffusion
domain box((0, 0, 0), (1, 1, 1))
let known = exp(x) * sin(y) * cos(2*z)
material m { conductivity = 1 }
in domain { source = 4 * known }
on boundary { u = known }
on x == 1 { flux = known }
exact u = known`,

  elasticity: `physics elasticity
domain box((0, 0, 0), (1, 1, 1))
let mu = 1 / 2.6
let lambda = 0.3 / 0.52
let s = sin(x) * sin(y) * sin(z)
let mixed = -(lambda + mu) * cos(x)
material m { young = 1; poisson = 0.3 }
in domain { force = ((lambda + 4*mu) * s, mixed * cos(y) * sin(z), mixed * sin(y) * cos(z)) }
on boundary { ux = s; uy = 0; uz = 0 }
exact displacement = (s, 0, 0)`,
};

export const CURVED = {
  annulus: `physics diffusion
let inner = disc((0, 0), 1)
let outer = disc((0, 0), 2)
domain outer - inner
material m { conductivity = 1 }
on inner { u = 2 * x }
on outer { flux = 0.75 * x / 2 }
exact u = x + x / (x^2 + y^2)`,

  // Lamé's thick ring under an inner pressure of 1.
  ring: `physics plane_stress
let bore = disc((0, 0), 1)
domain (disc((0, 0), 2) - bore) & rectangle((0, 0), (3, 3))
material m { young = 1; poisson = 0.3 }
on x == 0 or y == 0 { symmetry }
on bore { pressure = 1 }
exact displacement = (0.7 / 3 + 1.3 * 4 / 3 / (x^2 + y^2)) * (x, y)`,
};

const corner = (shape, exponent) => `physics diffusion
domain ${shape}
let known = (x^2 + y^2)^(${exponent} / 2) * sin(${exponent} * mod(atan2(y, x), 2*pi))
material m { conductivity = 1 }
on boundary { u = known }
exact u = known`;

export const SINGULAR = {
  corner: corner('rectangle((-1, -1), (1, 1)) - rectangle((0, -1), (1, 0))', '(2/3)'),
  crack: corner('rectangle((-1, -1), (1, 1)) - slit((0, 0), (1, 0))', '0.5'),
};

/** Kellogg's checkerboard, whose solution goes like r^0.1. */
export const CHECKERBOARD = {
  energy: 0.31923804,
  text: `physics diffusion
domain rectangle((-1, -1), (1, 1))
material low { conductivity = 1 }
material high in x > 0 and y > 0 or x < 0 and y < 0 { conductivity = 161.4476387975881 }
let g = 0.1
let rho = pi / 4
let sigma = -14.92256510455152
let angle = mod(atan2(y, x), 2*pi)
let shape = (if angle < pi/2 then cos((pi/2 - sigma)*g) * cos((angle - pi/2 + rho)*g)
  else if angle < pi then cos(rho*g) * cos((angle - pi + sigma)*g)
  else if angle < 3*pi/2 then cos(sigma*g) * cos((angle - pi - rho)*g)
  else cos((pi/2 - rho)*g) * cos((angle - 3*pi/2 - sigma)*g))
let known = (x^2 + y^2)^(g/2) * shape
on boundary { u = known }`,
};
