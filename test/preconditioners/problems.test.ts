// The preconditioners on the solver's own elements, supports and meshes.
import { expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';

const ELASTIC = 'material a { young = 1000; poisson = 0.3 }';

const PROBLEMS = {
  'a periodic strip': `physics diffusion
    domain rectangle((0, 0), (1, 1))
    material a { conductivity = 1 }
    on y == 0 { u = 0 }
    on x == 0 or x == 1 { periodic = (1, 0) }
    in domain { source = sin(2*pi*x) }
    mesh { cells = 16 }`,
  'a ring that slides in its bore': `physics plane_strain
    domain disc((0, 0), 1) - disc((0, 0), 0.5)
    ${ELASTIC}
    on disc((0, 0), 0.5) { fixed }
    on disc((0, 0), 1) { symmetry }
    in domain { force = (1, 0) }
    mesh { size = 0.3; refine = 1 }`,
  'a thin tube': `physics axisymmetric_elasticity
    domain rectangle((1, 0), (1.1, 2))
    ${ELASTIC}
    on y == 0 { fixed }
    on x == 1 { pressure = 1 }
    mesh { size = 0.03 }`,
  'a plate of flat hexahedra': `physics elasticity
    domain box((0, 0, 0), (1, 1, 0.02))
    ${ELASTIC}
    on x == 0 { fixed }
    in domain { force = (0, 0, -1) }
    mesh { cells = (6, 6, 1); shape = hexahedron }`,
};

test.each([
  ['a periodic strip', 12],
  ['a ring that slides in its bore', 15],
  ['a thin tube', 15],
  ['a plate of flat hexahedra', 40],
])('%s takes at most %i iterations to the direct solution', (name, most) => {
  const lastStep = (setting) => solve(`${PROBLEMS[name]}\nsolver { ${setting} }`).last;
  const direct = lastStep('method = direct');
  for (const preconditioner of ['multigrid', 'amg']) {
    const { iterations, energy } = lastStep(`preconditioner = ${preconditioner}`);
    expect(iterations).toBeLessThanOrEqual(most);
    expectNear(energy, direct.energy, 1e-7);
  }
});
