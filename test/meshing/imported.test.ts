import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compileText } from '../../server/runs/compile';
import { meshBody } from '../../solver/meshing/mesh-body';
import { CUBES_INP, SQUARE_41, SQUARES_22 } from '../formats/samples';
import { scratchFolder } from '../formats/tools';
import { pointOf } from '../mesh/checks';
import { sizeOfPatches, sizeOfRegions } from './bodies';

const folder = scratchFolder();

function imported(content, text = '', domain = 'file("part.msh")') {
  writeFileSync(join(folder, 'part.msh'), content);
  const material = /^material/m.test(text) ? '' : 'material plain { conductivity = 1 }';
  const whole = `physics diffusion\nlet part = ${domain}\ndomain part\n${material}\n${text}`;
  const { problem, diagnostics } = compileText(whole, folder);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const body = meshBody(problem, { maxTurn: 1, admit: () => undefined });
  return { ...body, taken: problem.conditions.map(({ selection }) => body.selected[selection]) };
}

describe('groups', () => {
  it('take faces for `on` and cells for `in`, also after refinement and a second time', () => {
    for (const refine of [0, 2, 0]) {
      const selectors = ['on "left edge"', 'on group(1)', 'on group(7)', 'on "soft"', 'on part'];
      const text = selectors.map((on) => `${on} { u = 0 }\n`).join('');
      const body = imported(
        SQUARES_22,
        `${text}in group(1) { source = 1 }\nmesh { refine = ${refine} }`,
      );
      expect(body.findings).toEqual([]);
      const lengths = body.taken.slice(0, 5).map(({ patches }) => sizeOfPatches(body, patches));
      expect(lengths).toEqual([1, 1, 1, 4, 6]);
      expect(sizeOfRegions(body, body.taken[5].regions)).toBeCloseTo(1, 12);
    }
  });

  it('prefer the node set to the element set of the same name, in any letter case', () => {
    const deck = `${CUBES_INP}*ELSET, ELSET=Right\n9`;
    const body = imported(deck, 'on "RIGHT" { u = 0 }\nin "right" { source = 1 }');
    expect(sizeOfPatches(body, body.taken[0].patches)).toBe(1);
    expect(sizeOfRegions(body, body.taken[1].regions)).toBeCloseTo(1, 12);
  });

  it('fall back on the edges of a node set', () => {
    const { taken } = imported(CUBES_INP, 'on "Hinge" { u = 0 }\nmesh { refine = 1 }');
    expect(taken[0].edges).toHaveLength(2);
  });

  it('take two points without the edge between them', () => {
    const file = SQUARES_22.replace('$Elements\n7', '$Elements\n9\n8 15 2 3 1 10\n9 15 2 3 2 20');
    const { taken, mesh } = imported(file, 'on group(3) { u = 0 }\nmesh { refine = 1 }');
    expect(taken[0].patches).toEqual([]);
    expect(taken[0].vertices.map((vertex) => pointOf(mesh, vertex)).sort()).toEqual([
      [0, 0],
      [1, 0],
    ]);
  });

  it('warn of nodes that their faces leave out', () => {
    const { findings } = imported(`${CUBES_INP}*NSET, NSET=Right\n1`, 'on "Right" { u = 0 }');
    expect(findings).toMatchObject([
      { code: 'partial-node-set', message: expect.stringMatching(/1 of its 5/) },
    ]);
  });

  it('are listed, once, when a name is wrong', () => {
    const body = imported(SQUARES_22, 'material a in "Sofd" { conductivity = 1 }');
    expect(body.findings).toMatchObject([
      {
        code: 'unknown-group',
        message:
          'part.msh has no group "Sofd". Did you mean "soft"? Its groups are "soft", "all", "left edge", group(7).',
        remedies: [{ kind: 'replace', text: '"soft"' }],
      },
    ]);
    expect(body.groups).toContainEqual({ name: 'left edge', number: 1, dimension: 1 });
  });
});

it.each([
  ['mesh { size = 0.1 }', /first mesh is that of part.msh/],
  ['mesh { cells = 3 }', /first mesh is that of part.msh/],
  ['mesh { generator = gmsh }', /first mesh is that of part.msh/],
  ['mesh { shape = quadrilateral }', /has triangle cells/],
])('refuses %s on an imported mesh', (text, message) => {
  expect(() => imported(SQUARE_41, text)).toThrow(message);
});

it('refuses a selector that would need to know the inside of a file', () => {
  const text = 'in file("other.msh") { source = 1 }';
  writeFileSync(join(folder, 'other.msh'), SQUARE_41);
  expect(() => imported(SQUARE_41, text)).toThrow(/only if it is the whole domain/);
});

it('names the file and the place of a fault', () => {
  expect(() => imported(SQUARE_41.slice(0, 120))).toThrow(
    /^Cannot use part.msh: line \d+: the file is truncated/,
  );
});
