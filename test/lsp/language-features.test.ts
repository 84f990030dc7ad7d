import fs from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Editor } from './harness';

const PLATE = `# A plate
# with a hole.
physics plane_stress

let radius = 2 * 5 mm # of the *hole* <b>
let hole = disc((0, 0), radius)
let ramp(a, size) = a / size
domain rectangle((0, 0), (100 mm, 50 mm)) - hole

material steel {
  young = 210 GPa
  poisson = 0.3
}

on x == 0 { fixed }
on x == 100 mm { pressure = 80 MPa * ramp(y, radius) }
report peak = max(von_mises in steel) as MPa
`;

const capabilities = {
  textDocument: {
    completion: { completionItem: { snippetSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

let editor;
let plate;
beforeAll(async () => {
  editor = await Editor.start({ capabilities });
  plate = editor.open(PLATE);
});
afterAll(() => editor.stop());

const ask = (method, part, shift = 0, rest = {}, file = plate) =>
  file.request(`textDocument/${method}`, { position: file.positionOf(part, shift), ...rest });
const hover = async (part, file = plate) => (await ask('hover', part, 0, {}, file))?.contents.value;
const edited = (file, { changes }) => TextDocument.applyEdits(file.document, changes[file.uri]);

describe('completion', () => {
  test('offers the settings of the block, with help and a template', async () => {
    const items = await ask('completion', 'fixed', 2);
    const traction = items.find(({ label }) => label === 'traction');
    expect(traction).toMatchObject({ detail: expect.stringContaining('Pa'), insertTextFormat: 2 });
    expect(TextDocument.applyEdits(plate.document, [traction.textEdit])).toContain(
      '{ traction = (${1:0}, ${2:0}) }',
    );
  });

  test('offers the groups of an imported mesh', async () => {
    const mesh = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n2\n1 1 "bottom"\n2 2 "sheet"\n$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes
$Elements\n2\n1 1 2 1 1 1 2\n2 2 2 2 1 1 2 3\n$EndElements\n`;
    fs.writeFileSync(path.join(editor.folder, 'sheet.msh'), mesh);
    const file = editor.open(
      'physics diffusion\ndomain file("sheet.msh")\nmaterial a { conductivity = 1 }\n',
    );
    await file.diagnostic('unconstrained');
    file.replace('1 }\n', '1 }\non "" { u = 0 }');
    expect(await ask('completion', '""', 1, {}, file)).toMatchObject([{ label: 'bottom' }]);
  });
});

describe('hover', () => {
  test.each([
    ['radius)', ['let radius = 10 mm', '0.01 m', 'of the \\*hole\\* \\<b\\>']],
    ['hole\n', ['disc((0, 0), radius)', 'plane shape']],
    ['poisson', ["Poisson's ratio", 'above -1 and at most 0.5', 'Required']],
    ['GPa', ['1 GPa = 1e9 Pa']],
    ['von_mises', ['equivalent stress', '`Pa`']],
    ['disc', ['disc(centre, radius)']],
    ['peak', ['in MPa, known after the solve']],
    ['material', ['later material']],
  ])('on %j', async (part, pieces) => {
    const text = await hover(part);
    for (const piece of pieces) expect(text).toContain(piece);
  });

  test('has nothing for a comment', async () => expect(await hover('A plate')).toBeUndefined());

  test("keeps the user's text inside its code block", async () => {
    const file = editor.open(`${PLATE}let side = "\`\`\`[a](command:x)"`);
    expect(await hover('side', file)).toMatch(/^````fep\n.*\n````\n/);
  });

  test('after a solve, tells what solved it and why', async () => {
    const file = editor.open(
      `${PLATE}mesh { size = 20 mm }\nsolver { preconditioner = multigrid }`,
    );
    expect(await hover('solver', file)).not.toContain('nonzeros');
    await file.solve();
    expect(await hover('solver', file)).toMatch(
      /multigrid[^]*level +unknowns +nonzeros[^]*\n +1 +\d/,
    );
  });
});

test.each([
  ['radius)', 'disc(centre, radius)', 'radius'],
  ['50 mm', 'rectangle(corner, opposite)', 'opposite'],
  ['y, radius', 'ramp(a, size)', 'a'],
])('signature help at %j', async (part, label, parameter) => {
  const { signatures, activeSignature, activeParameter } = await ask('signatureHelp', part);
  const signature = signatures[activeSignature];
  expect(signature.label).toBe(label);
  expect(label.slice(...signature.parameters[activeParameter].label)).toBe(parameter);
});

test('definition and references', async () => {
  const lines = (places) => places.map(({ range }) => range.start.line);
  expect((await ask('definition', 'steel)')).range.start).toEqual(plate.positionOf('steel'));
  expect(await ask('definition', 'young')).toBeNull();
  const context = { includeDeclaration: false };
  expect(lines(await ask('references', 'radius', 0, { context }))).toEqual([5, 15]);
  expect(lines(await ask('documentHighlight', 'radius'))).toEqual([4, 5, 15]);
});

describe('rename', () => {
  test('changes the name and nothing that is spelt like it', async () => {
    const file = editor.open(`${PLATE}let size = 1 mm\nmesh { size = size }\nsweep size in [1 mm]`);
    const text = edited(file, await ask('rename', 'size = 1', 0, { newName: 'длина' }, file));
    expect(text).toBe(`${PLATE}let длина = 1 mm\nmesh { size = длина }\nsweep длина in [1 mm]`);
  });

  test.each([
    ['radius', 'hole', 'already means'],
    ['radius', 'y', 'already means'],
    ['size', 'a', 'already means'],
    ['radius', 'two words', 'cannot be a name'],
    ['radius', 'and', 'cannot be a name'],
    ['young', 'stiff', 'Only the name'],
  ])('refuses %s to %s', async (part, newName, says) => {
    await expect(ask('rename', part, 0, { newName })).rejects.toThrow(says);
  });

  test('refuses to leave a use behind in a broken line', async () => {
    const file = editor.open(`${PLATE}let d = (2 * radius`);
    await expect(ask('rename', 'radius', 0, { newName: 'r' }, file)).rejects.toThrow('Line 18');
  });
});

test('the outline', async () => {
  const symbols = await plate.request('textDocument/documentSymbol');
  expect(symbols.map(({ name }) => name).slice(1)).toEqual([
    ...['radius', 'hole', 'ramp', expect.stringContaining('domain'), 'material steel'],
    ...['on x == 0', 'on x == 100 mm', 'peak'],
  ]);
  expect(symbols[1].detail).toBe('10 mm');
  expect(symbols[5].children[0]).toMatchObject({ name: 'young', detail: '210 GPa' });
});

test('folding keeps a closing brace in sight', async () => {
  expect(await plate.request('textDocument/foldingRange')).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 9, endLine: 11 },
  ]);
});

test('semantic tokens tell a keyword from a name', async () => {
  const file = editor.open('physics heat\nlet mesh = 2 mm\nmesh { size = mesh }');
  const { data } = await file.request('textDocument/semanticTokens/full');
  const { tokenTypes } = editor.serverCapabilities.semanticTokensProvider.legend;
  const types = data.filter((_, index) => index % 5 === 3).map((type) => tokenTypes[type]);
  expect(types.join(' ')).toBe(
    'keyword enumMember keyword variable type keyword property variable',
  );
});

test('formatting', async () => {
  const format = async (file) =>
    TextDocument.applyEdits(
      file.document,
      await file.request('textDocument/formatting', {
        options: { tabSize: 4, insertSpaces: true },
      }),
    );
  expect(await format(editor.open('mesh{\norder=1 # low\n}'))).toBe(
    'mesh {\n    order = 1 # low\n}\n',
  );
  expect(await format(editor.open('mesh{order='))).toBe('mesh{order=');
});

describe('quick fixes', () => {
  async function fixed(text, code) {
    const file = editor.open(text);
    const diagnostic = await file.diagnostic(code);
    const parameters = { range: diagnostic.range, context: { diagnostics: [diagnostic] } };
    const actions = await file.request('textDocument/codeAction', parameters);
    return actions.map(({ edit }) => edited(file, edit));
  }

  test('mend a misspelling', async () => {
    expect(await fixed(PLATE.replace('poisson', 'poison'), 'unknown-setting')).toEqual([PLATE]);
  });

  test('add a unit', async () => {
    expect(await fixed(PLATE.replace('210 GPa', '210'), 'unit-mismatch')).toContain(PLATE);
  });

  test('add a support that lets the problem solve', async () => {
    const [text] = await fixed(
      `${PLATE.replace('fixed', 'ux = 0')}mesh { size = 20 mm }`,
      'unconstrained',
    );
    expect(await editor.open(text).solve()).toMatchObject({ state: 'solved' });
  });

  test('raise a limit', async () => {
    const file = editor.open(`${PLATE}adapt { accuracy = 0.05 %; max_unknowns = 1500 }`);
    await file.solve();
    const range = { start: file.positionOf('adapt'), end: file.positionOf('adapt') };
    const actions = await file.request('textDocument/codeAction', {
      range,
      context: { diagnostics: [] },
    });
    const limits = actions.map(({ edit }) =>
      Number(/max_unknowns = (\S+)/.exec(edited(file, edit))[1]),
    );
    expect(Math.max(...limits)).toBeGreaterThan(1500);
  });
});
