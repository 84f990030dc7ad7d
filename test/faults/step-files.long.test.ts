// Odd and damaged STEP files, through the real Gmsh.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacksGmsh, runGmshScript, scratchFolder } from '../formats/tools';
import { seededRandom } from '../mesh/checks';
import { run } from '../solve-text';

const TRIALS = Number(process.env.FUZZ_TRIALS ?? 30);
const VOLUME = 3000;
const IN_YARDS = `#$1 = (CONVERSION_BASED_UNIT('YARD', #90000$1) LENGTH_UNIT() NAMED_UNIT(#91000$1));
#90000$1 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(914.4), #92000$1);
#91000$1 = DIMENSIONAL_EXPONENTS(1., 0., 0., 0., 0., 0., 0.);
#92000$1 = (LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI., .METRE.));`;

describe.skipIf(lacksGmsh)('a STEP file of two boxes', () => {
  const folder = scratchFolder();
  const textOf = (name) => fs.readFileSync(path.join(folder, name), 'latin1');
  let files = 0;
  const saved = (content) => {
    const file = path.join(folder, `${files++}.step`);
    fs.writeFileSync(file, content);
    return `file("${file.replaceAll('\\', '/')}")`;
  };
  const solved = (content) =>
    run(
      `physics diffusion
      domain ${saved(content)}
      mesh { order = 1; size = 8 }
      material a { conductivity = 1 }
      on boundary { u = 1 }
      report volume = integral(u)`,
      { gmsh: 'gmsh' },
    );

  let whole;
  beforeAll(() => {
    runGmshScript(
      folder,
      `SetFactory("OpenCASCADE");
      Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {10, 0, 0, 20, 10, 10}; Save "boxes.step";
      Delete{ Volume{1, 2}; } Save "faces.step";
      Recursive Delete{ Surface{:}; } Rectangle(1) = {0, 0, 0, 3, 2}; Save "plane.step";\n`,
    );
    whole = textOf('boxes.step');
  });

  test.each([
    ['as it is', (text) => text],
    ['with a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in yards', (text) => text.replace(/#(\d+) = \( LENGTH_UNIT[^;]*;/g, IN_YARDS)],
  ])('is read %s', (_, change) => {
    const { findings, values } = solved(change(whole));
    expect(findings).toEqual([]);
    expect(values.volume).toBeCloseTo(VOLUME, 6);
  });

  test.each([
    ['a lost face', /#\d+ = ADVANCED_FACE[^;]*;/, '', 'mesh-file-damaged', /does not list/],
    ['a lost solid', /#\d+ = MANIFOLD[^;]*;/, '', 'mesh-file-damaged', /does not list/],
    ['an open shell', /(SHELL\('',\()#\d+,/, '$1', 'mesh-file-doubtful', /build only 1/],
    ['no data', /HEADER[^]*ENDSEC;/, '', 'gmsh-failed', /not read file.*export it again/],
  ])('with %s says so', (_, pattern, replacement, code, message) => {
    expect(solved(whole.replace(pattern, replacement)).findings).toMatchObject([
      { code, line: 2, message: expect.stringMatching(message) },
    ]);
  });

  test('is refused if it has only their faces', () => {
    expect(solved(textOf('faces.step')).findings).toMatchObject([
      { code: 'invalid-shape', message: expect.stringMatching(/no solid in it/) },
    ]);
  });

  test('is refused in a plane problem, which takes a file of one face', () => {
    const plane = (content) =>
      run(
        `physics plane_strain
        domain ${saved(content)}
        material a { young = 1; poisson = 0 }
        on boundary { ux = 1; uy = 0 }
        report area = integral(ux)`,
        { gmsh: 'gmsh' },
      );
    expect(plane(whole).codes).toEqual(['unsuitable-mesh']);
    expect(plane(textOf('plane.step')).values.area).toBeCloseTo(6, 6);
  });

  test('never loses a part without a word when a stretch of it is lost', () => {
    let accepted = 0;
    for (let seed = 0; seed < TRIALS; seed++) {
      const random = seededRandom(7919 * seed + 1);
      const start = Math.floor(random() * whole.length);
      const end = start + Math.ceil(2000 ** random());
      const { codes, values } = solved(whole.slice(0, start) + whole.slice(end));
      expect(codes, `seed ${seed}`).not.toContain('internal-error');
      if (codes.length > 0) continue;
      expect.soft(values.volume, `seed ${seed}`).toBeCloseTo(VOLUME, 6);
      accepted++;
    }
    expect(accepted).toBeGreaterThan(0);
  });
});
