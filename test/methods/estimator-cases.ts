// Problems with known solutions on which an estimator could go wrong, without their mesh block.

export const KELLOGG = ([cx, cy]) => `physics diffusion
let dx = x - ${cx}
let dy = y - ${cy}
domain rectangle((${cx} - 1, ${cy} - 1), (${cx} + 1, ${cy} + 1))
material low { conductivity = 1 }
material high in x > ${cx} and y > ${cy} or x < ${cx} and y < ${cy} { conductivity = 161.4476387975881 }
let g = 0.1
let rho = pi / 4
let sigma = -14.92256510455152
let angle = mod(atan2(dy, dx), 2*pi)
let known = (dx^2 + dy^2)^(g/2) * (if angle < pi/2 then cos((pi/2 - sigma)*g) * cos((angle - pi/2 + rho)*g)
  else if angle < pi then cos(rho*g) * cos((angle - pi + sigma)*g)
  else if angle < 3*pi/2 then cos(sigma*g) * cos((angle - pi - rho)*g)
  else cos((pi/2 - rho)*g) * cos((angle - 3*pi/2 - sigma)*g))
on boundary { u = known }
exact u = known`;

export const KELLOGG_ENERGY = 0.31923804;

/** The flux is smooth across x = 1/2, where the conductivity jumps. */
export const layers = (contrast, materials = 'two') => `physics diffusion
domain rectangle((0, 0), (1, 1))
let k = if x < 0.5 then 1 else ${contrast}
material left { conductivity = ${materials === 'two' ? 1 : 'k'} }
${materials === 'two' ? `material right in x > 0.5 { conductivity = ${contrast} }` : ''}
in domain { source = 5 * pi^2 * sin(2*pi*x) * sin(pi*y) }
on boundary { u = 0 }
exact u = sin(2*pi*x) * sin(pi*y) / k`;

export const SQUARE = 'physics diffusion\ndomain rectangle((0, 0), (1, 1))';

export const PERIODIC = `${SQUARE}
let known = sin(2*pi*x + 1) * sin(pi*y)
material m { conductivity = 1 }
in domain { source = 5 * pi^2 * known }
on x == 0 or x == 1 { periodic = (1, 0) }
on y == 0 or y == 1 { u = 0 }
exact u = known`;

export const ABSORBING = `${SQUARE}
let known = sin(pi*x) * sin(pi*y)
material m { conductivity = 1; absorption = 1e6 }
in domain { source = (2 * pi^2 + 1e6) * known }
on boundary { u = 0 }
exact u = known`;

/** Only x matters, so that cells may be stretched along it. */
export const ONE_WAY = `${SQUARE}
material m { conductivity = 1 }
in domain { source = 9 * sin(3*x) }
on x == 0 or x == 1 { u = sin(3*x) }
exact u = sin(3*x)`;

export const HELD_REGION = `${SQUARE}
material m { conductivity = 1 }
in domain { source = 9 * sin(3*(x - 0.5)) }
in x < 0.5 { u = 0 }
on x == 1 { flux = 3 * cos(1.5) }
exact u = if x < 0.5 then 0 else sin(3*(x - 0.5))`;

/** Lamé's thick sphere under an inner pressure of 1. */
export const SPHERE = `physics axisymmetric_elasticity
let bore = disc((0, 0), 1)
domain (disc((0, 0), 2) - bore) & rectangle((0, 0), (3, 3))
material m { young = 1; poisson = 0.3 }
on y == 0 { symmetry }
on bore { pressure = 1 }
exact displacement = (0.4 + 1.3 * 4 / (x^2 + y^2)^1.5) / 7 * (x, y)`;

/** A ring under an inner pressure of 1, whose curved outside slides. */
export const SLIDING_RING = `physics plane_stress
let bore = disc((0, 0), 1)
let rim = disc((0, 0), 2)
domain (rim - bore) & rectangle((0, 0), (3, 3))
material m { young = 1; poisson = 0.3 }
on x == 0 or y == 0 or rim { symmetry }
on bore { pressure = 1 }
exact displacement = (4 / (x^2 + y^2) - 1) / (1 / 0.7 + 4 / 1.3) * (x, y)`;
