// Lamella beside its peers, in one run: npm run bench -- [PART]... [CASE]... [--rounds N]
// The parts are start, peers, threads, products, growth and bars.
// docs/performance.md says what they need.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { medians, runDolfinx, runFreeFem, runLamella, runNode } from './measure';
import { productSeconds } from './product';

/** The most that ours may be of the peer's. */
const SCALAR = { solverSeconds: 1 / 3, seconds: 1 / 4, megabytes: 1 / 2 };
const ELASTIC = { solverSeconds: 1 / 5, seconds: 1 / 3, megabytes: 1 / 2 };
const TARGETS = { poisson2d: SCALAR, poisson3d: SCALAR, elasticity3d: ELASTIC, bracket: ELASTIC };
const FIGURES = {
  solverSeconds: 'set-up + solve, s',
  seconds: 'whole, s',
  megabytes: 'memory, MB',
};
const CASES = [...Object.keys(TARGETS), 'adaptive', 'varying', 'curved'];
/** About 0.4 and 4 million unknowns. */
const GROWTH = {
  poisson2d: ['n=640', 'n=2048'],
  poisson3d: ['n=72', 'n=160'],
  adaptive: ['goal=0.0033%', 'goal=0.00033%'],
};
/** Among the examples. */
const WITH_REPORTS = ['plate-with-hole', 'edge-crack', 'heat-sink', 'lug', 'post-in-channel'];

const { values: flags, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const rounds = Number(flags.rounds);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-bench-'));
const fileOf = (name) => path.join(folder, `${name}.fep`);
const rounded = (value) => Number(value.toPrecision(3));

function ours(name, ...more) {
  return () => runLamella(fileOf(name), '--threads', '2', ...more);
}

/** Those that the call names, or all if it names none of them. */
function chosen(names, among = names) {
  const isAnyNamed = among.some((name) => positionals.includes(name));
  return isAnyNamed ? names.filter((name) => positionals.includes(name)) : names;
}

function ratioRow(name, figure, own, peer, target) {
  const ratio = own / peer;
  const figures = { ours: rounded(own), peer: rounded(peer), ratio: rounded(ratio) };
  return { name, figure, ...figures, target: rounded(target), met: ratio <= target };
}

async function againstDolfinx(name) {
  const mesh = name === 'bracket' ? [path.join(folder, 'bracket.msh')] : [];
  const [own, peer] = await medians(rounds, [ours(name), () => runDolfinx(name, ...mesh)]);
  if (Math.abs(own.energy / peer.energy - 1) > 1e-6) {
    throw new Error(`${name}: the energy is ${own.energy}, but the peer's is ${peer.energy}.`);
  }
  return Object.entries(FIGURES).map(([key, figure]) =>
    ratioRow(name, figure, own[key], peer[key], TARGETS[name][key]),
  );
}

async function againstFreeFem(name) {
  const [own, peer] = await medians(rounds, [ours(name), runFreeFem]);
  return [ratioRow(name, FIGURES.seconds, own.seconds, peer.seconds, 1 / 30)];
}

async function onTwoThreads(name) {
  const alone = () => runLamella(fileOf(name), '--threads', '1');
  const [one, two] = await medians(rounds, [alone, ours(name)]);
  const phases = ['mesh', 'assemble', 'setup', 'solve', 'estimate'];
  return {
    name,
    unknowns: two.unknowns,
    'one, s': rounded(one.seconds),
    'two, s': rounded(two.seconds),
    gain: rounded(one.seconds / two.seconds),
    ...Object.fromEntries(phases.map((phase) => [phase, rounded(two[phase])])),
  };
}

async function inProducts(name) {
  const [{ iterations, setup, solve }] = await medians(rounds, [ours(name)]);
  const product = productSeconds(fileOf(name));
  const products = { setup: Math.round(setup / product), solve: Math.round(solve / product) };
  return { name, iterations, 'product, ms': rounded(1000 * product), ...products };
}

async function growthOf(name) {
  const jobs = GROWTH[name].map((setting) => ours(`${name}-any-size`, '--set', setting));
  const [small, large] = await medians(rounds, jobs);
  const growth = (key) => rounded(large[key] / large.unknowns / (small[key] / small.unknowns));
  return {
    name,
    unknowns: `${small.unknowns} to ${large.unknowns}`,
    seconds: `${rounded(small.seconds)} to ${rounded(large.seconds)}`,
    'time per unknown': growth('seconds'),
    'memory per unknown': growth('megabytes'),
  };
}

/** Without the start of the processes, which would hide the cost. */
async function costOfBars(name) {
  const text = fs.readFileSync(`examples/${name}.fep`, 'utf8');
  fs.writeFileSync(fileOf(name), text);
  fs.writeFileSync(fileOf(`${name}-bare`), text.replace(/^(report|expect) .*/gm, ''));
  const [full, bare] = await medians(rounds, [ours(name), ours(`${name}-bare`)]);
  return {
    name,
    unknowns: full.unknowns,
    reports: text.match(/^report /gm).length,
    'without, s': rounded(bare.total),
    'with, s': rounded(full.total),
    ratio: rounded(full.total / bare.total),
  };
}

/** Against a bare Node, which shows how fast the machine is at the time. Short runs vary more. */
async function startOf(name) {
  const whole = () => runNode('dist/cli.js', 'solve', fileOf(name), '--json');
  const jobs = [() => runNode('-e', '0'), whole, ours(name)];
  const [bare, own, { total, megabytes }] = await medians(5 * rounds, jobs);
  return {
    name,
    'bare Node, s': rounded(bare.seconds),
    'whole, s': rounded(own.seconds),
    ratio: rounded(own.seconds / bare.seconds),
    'in the solver, s': rounded(total),
    'memory, MB': rounded(megabytes),
  };
}

const PARTS = {
  start: { cases: ['small'], measure: startOf },
  peers: {
    cases: [...Object.keys(TARGETS), 'adaptive'],
    measure: (name) => (name in TARGETS ? againstDolfinx(name) : againstFreeFem(name)),
  },
  threads: { cases: CASES, measure: onTwoThreads },
  products: { cases: CASES, measure: inProducts },
  growth: { cases: Object.keys(GROWTH), measure: growthOf },
  bars: { cases: WITH_REPORTS, measure: costOfBars },
};

function prepareCases() {
  fs.cpSync('test/bench/cases', folder, { recursive: true });
  execFileSync('gmsh', ['-3', '-v', '0', 'bracket.geo'], { cwd: folder });
  for (const name of Object.keys(GROWTH)) {
    const text = fs.readFileSync(fileOf(name), 'utf8');
    fs.writeFileSync(fileOf(`${name}-any-size`), text.replace(/^expect .*/gm, ''));
  }
}

function casesOf(part) {
  const { cases } = PARTS[part];
  return part === 'start' ? cases : chosen(cases, [...CASES, ...WITH_REPORTS]);
}

async function main() {
  console.log(`${os.cpus()[0].model}, Node ${process.version}, medians of ${rounds} runs`);
  prepareCases();
  for (const part of chosen(Object.keys(PARTS))) {
    const rows = [];
    for (const name of casesOf(part)) rows.push(await PARTS[part].measure(name));
    console.log(`\n${part}`);
    console.table(rows.flat());
  }
}

main().finally(() => fs.rmSync(folder, { recursive: true }));
