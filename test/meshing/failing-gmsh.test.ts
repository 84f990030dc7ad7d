// Shell scripts stand in for a Gmsh that misbehaves.
import { readdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { runGmsh } from '../../solver/meshing/gmsh/program';
import { CUBES_INP, SQUARE_41 } from '../formats/samples';
import { scratchFolder } from '../formats/tools';
import { run } from '../solve-text';

const BALL = `physics diffusion
domain sphere((0, 0, 0), 1)
material a { conductivity = 1 }
on boundary { u = 0 }`;
/** Of that ball, in the model's unit of 1/64. */
const MEASURES = "printf '1 0\\n1098066 51472 -64 -64 -64 64 64 64\\n' > measures.txt";
const meshing = (content) => `${MEASURES}\ncat > body.msh <<'END'\n${content}\nEND`;
const TETRAHEDRON = '*NODE\n1,0,0,0\n2,9,0,0\n3,0,9,0\n4,0,0,9\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4';

describe.skipIf(process.platform === 'win32')('a Gmsh that', () => {
  const folder = scratchFolder();
  let programs = 0;
  const program = (script, mode = 0o755) => {
    const path = join(folder, `gmsh-${programs++}`);
    writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode });
    return path;
  };
  const expectRefusal = (gmsh, message, code = 'gmsh-failed') =>
    expect(run(BALL, { gmsh }).findings).toMatchObject([
      { code, line: 2, message: expect.stringMatching(message) },
    ]);

  afterEach(() => {
    vi.unstubAllEnvs();
    const own = `lamella-gmsh-${process.pid}-`;
    expect(readdirSync(tmpdir()).filter((name) => name.startsWith(own))).toEqual([]);
  });

  it.each([
    ['does nothing', 'true', /ended without a result/],
    ['fails', 'exit 3', /ended with status 3/],
    ['is killed', 'kill -KILL $$', /crashed with SIGKILL/],
    ['errs in colour', "printf '\\033[31mError : no\\007luck\\033[0m\\n'", /body: no luck\. Try/],
    ['errs and goes on', `${MEASURES}; echo 'Error : lost' >&2`, /body: lost\./],
    ['floods its output', 'exec yes', /stopped after 64 MB of messages/],
    ['writes words for measures', 'echo hello > measures.txt', /no usable measures/],
    ['writes too few', "printf '2 0\\n1 1 0 0 0 1 1 1\\n' > measures.txt", /no usable measures/],
    ['writes no numbers', "printf '1 0\\n1 1 0 0 0 1 nan 1\\n' > measures.txt", /no usable/],
    ['leaves a folder', 'mkdir measures.txt', /cannot be used: it is not a plain file\. Give/],
    ['writes rubbish for a mesh', meshing('rubbish'), /faulty mesh.*it is no Gmsh mesh/],
    ['cuts its mesh short', meshing(SQUARE_41.slice(0, 120)), /faulty mesh.*truncated/],
    ['meshes a surface', meshing(SQUARE_41), /faulty mesh.*triangle cells/],
    ['makes other cells', meshing(CUBES_INP), /faulty mesh.*hexahedron cells/],
    ['meshes a part', meshing(TETRAHEDRON), /mesh has 0.011\d* % of the shape's volume/],
  ])('%s is named on the line of the domain', (_, script, message) => {
    expectRefusal(program(script), message);
  });

  it('may not be run counts as missing', () => {
    expectRefusal(program('true', 0o644), /cannot be run/, 'gmsh-missing');
  });

  it('has no folder to work in says so', () => {
    vi.stubEnv('TMPDIR', join(folder, 'gone'));
    expectRefusal(program('true'), /cannot be written in .*gone \(ENOENT\)/);
  });

  it('hangs is stopped, even if it ignores the request to end', () => {
    const gmsh = {
      program: program("trap '' TERM; exec sleep 60"),
      need: '',
      seconds: 0.2,
      source: 0,
    };
    expect(() => runGmsh(gmsh, { script: '', inputs: {}, output: 'out' })).toThrow(
      /stopped after 0.2 s/,
    );
  });
});
