// The outside programs that files are checked against. Without them tests skip, except in CI.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const works = (program, ...args) => spawnSync(program, args).status === 0;

export const lacksGmsh = !process.env.CI && !works('gmsh', '--version');

const python = () =>
  ['/usr/bin/python3', 'python3'].find((name) => works(name, '-c', 'import meshio'));
export const lacksMeshio = () => !process.env.CI && !python();

/** A folder that is removed after the tests of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lamella-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function runGmshScript(folder, script) {
  writeFileSync(join(folder, 'script.geo'), script);
  execFileSync('gmsh', ['script.geo', '-'], { cwd: folder, stdio: 'pipe' });
}

/** What meshio reads in each of these files. */
export function readWithMeshio(...files) {
  const script = `
import json, sys, meshio
def plain(mesh):
    return {
        'points': mesh.points.tolist(),
        'cells': [{'type': block.type, 'points': block.data.tolist()} for block in mesh.cells],
        'pointData': {name: data.tolist() for name, data in mesh.point_data.items()},
        'cellData': {name: [x for part in data for x in part.tolist()] for name, data in mesh.cell_data.items()},
    }
print(json.dumps([plain(meshio.read(file)) for file in sys.argv[1:]]))`;
  const output = execFileSync(python() ?? 'python3', ['-c', script, ...files], { maxBuffer: 1e9 });
  return JSON.parse(output.toString());
}
