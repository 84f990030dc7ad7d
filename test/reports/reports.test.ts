// `--png` and `--html`, from the built command. Needs `npm run build`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inflateSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { bin } from '../../package.json';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-reports-'));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
const read = (name, encoding?) => fs.readFileSync(path.join(folder, name), encoding);

function solve(name, text, ...flags) {
  fs.writeFileSync(path.join(folder, name), text);
  const call = [path.resolve(bin.lamella), 'solve', name, ...flags];
  return spawnSync(process.execPath, call, { cwd: folder, encoding: 'utf8' });
}

/** The colours in the page's first picture, by shares of its width and height. */
function firstPicture(page) {
  const png = Buffer.from(/base64,([^"]+)/.exec(page)[1], 'base64');
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
  return (across, down) => {
    const at = Math.floor(down * height) * (3 * width + 1) + 1 + 3 * Math.floor(across * width);
    const [red, green, blue] = rows.subarray(at, at + 3);
    return red + green + blue === 765 ? 'white' : red > blue ? 'warm' : 'cool';
  };
}

const BAR = `physics diffusion
let hot = 3
domain rectangle((0, 0), (2, 1))
material unit { conductivity = 1 }
on x == 0 { u = 0 }
on x == 2 { u = hot }
report middle = u at (1, 0.5)
`;

describe('a solved problem', () => {
  const text = `# </ol><script>alert("&")</script>\n${BAR}expect middle > 7\n`;
  const flags = ['--html', 'bar.html', '--png', 'bar.png', '--set', 'hot=5'];
  const { status } = solve("a&b's.fep", text, ...flags);
  const page = read('bar.html', 'utf8');

  it('gets a page with its results, its missed expectation and the value that was set', () => {
    expect(status).toBe(1);
    expect(page).toMatch(/<td>middle<\/td><td>2\.5\b/);
    expect(page).toMatch(/class="verdict bad">.*1 expectation missed/);
    expect(page).toContain('<code>hot = 5</code>');
    expect(page).toContain('href="#line-9"');
  });

  it("keeps the user's text as text, and needs nothing from outside", () => {
    expect(page).toContain('&lt;script&gt;alert(&quot;&amp;&quot;)');
    expect(page).toContain('<title>a&amp;b&#39;s.fep</title>');
    expect(page).not.toMatch(/<script|<link|(src|href)="(?!#|data:)/);
  });

  it('is drawn cool at its cold end and warm at its hot end', () => {
    const colourAt = firstPicture(page);
    expect([0.02, 0.12, 0.75].map((across) => colourAt(across, 0.5))).toEqual([
      'white',
      'cool',
      'warm',
    ]);
  });

  it('gets a PNG', () => {
    expect(read('bar.png').toString('latin1', 1, 4)).toBe('PNG');
    expect(read('bar.png').readUInt32BE(16)).toBe(1600);
  });
});

it('shows the field inside a clipped solid', () => {
  const cube = `physics diffusion
domain box((0, 0, 0), (1, 1, 1))
material unit { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
mesh { cells = 4 }`;
  solve('cube.fep', cube, '--html', 'cube.html', '--clip', 'y');
  const colourAt = firstPicture(read('cube.html', 'utf8'));
  // The middle of the cut, the outer face beside it, and where the near half was.
  const colours = [0.44, 0.63, 0.22].map((across) => colourAt(across, 0.52));
  expect(colours).toEqual(['warm', 'cool', 'white']);
});

it('marks the page and the pictures of a solve that missed its accuracy', () => {
  const text = `${BAR}on y == 0 and x > 1 { u = hot }\nadapt { accuracy = 0.001 %; max_unknowns = 900 }`;
  expect(solve('short.fep', text, '--html', 'short.html').status).toBe(1);
  const page = read('short.html', 'utf8');
  expect(page).toMatch(/class="verdict doubtful">Accuracy missed/);
  expect(page).toContain('Not the answer: accuracy not reached');
  expect(page).toContain('(unresolved)');
});

it('gives a failed solve a page without numbers, and leaves an old picture alone', () => {
  fs.writeFileSync(path.join(folder, 'old.png'), 'old');
  const text = `${BAR}mesh { cells = 20 }\nsolver { method = cg; preconditioner = none; max_iterations = 2 }`;
  expect(solve('stuck.fep', text, '--html', 'stuck.html', '--png', 'old.png').status).toBe(1);
  expect(read('stuck.html', 'utf8')).toMatch(/class="verdict bad">The solve failed/);
  expect(read('stuck.html', 'utf8')).not.toContain('<td>middle</td>');
  expect(read('old.png', 'utf8')).toBe('old');
});

it('plots a sweep and a comparison, and numbers the pictures of the cases', () => {
  const text = `${BAR}sweep hot in [2, 8]\ncompare [none, jacobi]`;
  expect(solve('sweep.fep', text, '--html', 'sweep.html', '--png', 'sweep.png').status).toBe(0);
  expect(read('sweep.html', 'utf8')).toContain('aria-label="middle against hot"');
  expect(read('sweep.html', 'utf8')).toMatch(/<\/b> jacobi/);
  expect(read('sweep-1.png').equals(read('sweep-2.png'))).toBe(false);
});

it.each([
  [['--png', 'no.png', '--field', 'T'], 'Choose from: u, flux'],
  [['--png', 'no.png', '--clip', 'x'], 'needs a solid'],
  [['--png', 'no.png', '--deformed'], 'diffusion has none'],
  [['--show-mesh'], 'need --png or --html'],
  [['--html', 'bar.fep'], 'the problem is read from it'],
])('refuses %j', (flags, reason) => {
  const { status, stdout, stderr } = solve('bar.fep', BAR, ...flags);
  expect(status).toBe(2);
  expect(stdout + stderr).toContain(reason);
});
