import { expect, test } from 'vitest';
import { bodyOf, sizeOfPatches } from './bodies';

const PLANE = 'domain rectangle((0, 0), (1, 1))\nmesh { cells = (160, 20) }';
const SOLID = 'domain box((0, 0, 0), (1, 1, 1))\nmesh { cells = (40, 4, 4) }';

// A comparison that is not linear holds everywhere, but has every cell and face asked on its own.
test.each([
  [PLANE, 'in', 'x > 0.503 and y <= 0.5'],
  [PLANE, 'in', 'ellipse((0.4, 0.5), (0.35, 0.03))'],
  [PLANE, 'in', 'not disc((0.1, 0.1), 0.5)'],
  [PLANE, 'on', 'x == 1 or 2 * y > 1.43'],
  [PLANE, 'on', 'x < 0.5'],
  [PLANE, 'on', 'rectangle((0, 0), (0.5, 0.33))'],
  [SOLID, 'in', 'sphere((0.2, 0.5, 0.5), 0.4)'],
  [SOLID, 'on', 'z != 0 and x >= 0.31'],
])('%#: a selector takes the same by zones as one by one', (domain, use, selector) => {
  const statement = (text) => `${use} ${text} { ${use === 'in' ? 'source' : 'flux'} = 1 }`;
  const [quick, slow] = [selector, `(${selector}) and x * y > -9`].map((text) => {
    const { mesh, selected, findings } = bodyOf(`${domain}\n${statement(text)}`);
    const [{ regions, patches }] = mesh.blocks;
    const cuts = findings
      .map(({ message }) => message)
      .filter((text) => text.includes('cuts through'));
    return { regions: regions.join(), patches, selected, cuts };
  });
  expect(quick).toEqual(slow);
});

test('finds all the inner faces of a grid that a material or a shape names', () => {
  const body = bodyOf(`${PLANE}
    material soft { conductivity = 1 }
    material hard in rectangle((0.25, 0.2), (0.5, 0.7)) { conductivity = 2 }
    on hard { flux = 1 }
    on rectangle((0.75, 0.5), (0.8, 1)) { flux = 1 }`);
  const lengths = body.taken.map(({ patches }) => sizeOfPatches(body, patches));
  expect(lengths).toEqual([expect.closeTo(1.5, 12), expect.closeTo(1.1, 12)]);
});
