// Solves common kinds of problem with the built bundles, and saves the code that this compiles.
// Other code is compiled when it is first called. To cache all would triple the time to load it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadBundle, saveCodeCaches } from './solver/problem/code-cache';

const ON_A_GRID = `physics diffusion
domain rectangle((0, 0), (1, 1))
material outer { conductivity = 1 }
material inner in x > 0.5 and y < 0.5 { conductivity = 10 }
in domain { source = sin(x) }
on x == 0 { u = 0 }
on y == 1 { flux = 1 }
mesh { cells = (64, 64); order = 1 }
report average = mean(u in inner)
`;

const { analyse } = loadBundle('analysis');
const { runCommand } = loadBundle('commands');

/** Stands in for the solver process, whose compiled code would end with it. */
const pool = {
  submit(request, isBackground, onEvent) {
    setImmediate(() => {
      for (const event of analyse(request)) onEvent(event);
    });
  },
};

async function warmUp(folder) {
  const grid = path.join(folder, 'grid.fep');
  fs.writeFileSync(grid, ON_A_GRID);
  await runCommand(['solve', 'examples/plate-with-hole.fep', '--threads', '1'], () => pool);
  await runCommand(['solve', grid, '--threads', '1', '--json'], () => pool);
  saveCodeCaches();
  // A wrong result is for the tests to find. It must not keep them from being built.
  process.exitCode = 0;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-warm-up-'));
warmUp(folder).finally(() => fs.rmSync(folder, { recursive: true }));
