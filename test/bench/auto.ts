// `auto` beside every single method, on hard problems:
//   npm run bench:auto -- [CASE or FILE.fep]... [--cpu] [--verbose] [--rival SETTINGS]...
// --cpu takes processor time on one thread (Linux only) in place of wall time on two.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ITERATIONS } from '../../solver/krylov/registry';
import { PRECONDITIONERS } from '../../solver/preconditioners/registry';
import { serveTrials } from './auto-trials';

const FOLDER = 'test/bench/hard';
/** The most that the time of `auto` may be of the best. */
const GOAL = 2;
/** In seconds, for `auto`. */
const PATIENCE = 120;
/** A rival's first run also compiles its code, so it may take this much longer. */
const COLD_START = 1.15;
const TICKS_PER_SECOND = 100;

const { values: flags, positionals } = parseArgs({
  options: {
    cpu: { type: 'boolean' },
    verbose: { type: 'boolean' },
    rival: { type: 'string', multiple: true },
    serve: { type: 'string' },
  },
  allowPositionals: true,
});
const rounded = (value) => Number(value.toPrecision(2));

/** The likely winners come first, so that the others are cut off sooner. */
const RIVALS = flags.rival ?? [
  ...new Set([
    'preconditioner = multigrid',
    'preconditioner = amg',
    'method = direct',
    ...PRECONDITIONERS.map(({ name }) => `preconditioner = ${name}`),
    ...ITERATIONS.map(({ name }) => `method = ${name}`),
  ]),
];

/** A set-up cannot be interrupted, so the trials run in a process that can be replaced. */
class Trials {
  constructor(file) {
    this.file = file;
  }

  async run(settings, limit) {
    if (!this.child) await this.start();
    const { child } = this;
    const deadline = this.now() + limit + 1;
    const watch = setInterval(() => this.now() > deadline && child.kill('SIGKILL'), 50);
    child.send({ settings, limit });
    const result = await this.answer();
    clearInterval(watch);
    if (flags.verbose) console.log(`  ${settings}: ${describe(result)}`);
    return result;
  }

  async start() {
    this.child = fork(process.argv[1], ['--serve', this.file, ...(flags.cpu ? ['--cpu'] : [])]);
    this.child.setMaxListeners(0);
    this.unknowns = (await this.answer()).unknowns;
    if (!this.child) throw new Error(`${this.file} could not be assembled.`);
  }

  async answer() {
    const [message] = await Promise.race([once(this.child, 'message'), once(this.child, 'exit')]);
    if (message instanceof Object) return message;
    this.child = undefined;
    return { outcome: 'cut off' };
  }

  now() {
    if (!flags.cpu) return performance.now() / 1000;
    const fields = fs
      .readFileSync(`/proc/${this.child.pid}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ');
    return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
  }

  stop() {
    this.child?.kill('SIGKILL');
  }
}

function describe({ outcome, seconds, setup, iterations, reason }) {
  const parts = [
    seconds ? `${rounded(seconds)} s` : outcome,
    setup && `set-up ${rounded(setup)} s`,
    iterations && `${iterations} iterations`,
    !reason?.startsWith('As the') && reason,
  ];
  return parts.filter(Boolean).join(', ');
}

/** A run that succeeds is repeated, and the faster of the two counts. */
async function bestOfTwo(trials, settings, limit) {
  const first = await trials.run(settings, limit);
  if (first.outcome !== 'solved') return first;
  const second = await trials.run(settings, limit);
  return second.seconds < first.seconds ? second : first;
}

async function contest(name, trials) {
  const auto = await bestOfTwo(trials, 'method = auto', PATIENCE);
  const { unknowns } = trials;
  if (auto.outcome !== 'solved') return { name, unknowns, auto: auto.outcome, met: false };
  let best = { ...auto, name: 'auto' };
  for (const settings of RIVALS) {
    const rival = await bestOfTwo(trials, settings, COLD_START * best.seconds);
    if (rival.outcome !== 'solved') continue;
    if (Math.abs(rival.energy / auto.energy - 1) > 1e-3) {
      throw new Error(`${name}: auto has the energy ${auto.energy}, ${settings} ${rival.energy}.`);
    }
    if (rival.seconds < best.seconds) best = { ...rival, name: settings.replace(/^\w+ = /, '') };
  }
  const ratio = auto.seconds / best.seconds;
  return {
    name,
    unknowns,
    auto: auto.path.join(', then '),
    iterations: auto.iterations,
    seconds: rounded(auto.seconds),
    best: best.name,
    ratio: Number(ratio.toFixed(2)),
    met: ratio <= GOAL,
  };
}

async function main() {
  const measure = flags.cpu ? 'processor time on one thread' : 'wall time on two threads';
  console.log(`${os.cpus()[0].model}, Node ${process.version}, set-up + solve, ${measure}`);
  const rows = [];
  for (const given of positionals.length > 0 ? positionals : fs.readdirSync(FOLDER)) {
    const name = path.basename(given, '.fep');
    const trials = new Trials(fs.existsSync(given) ? given : path.join(FOLDER, `${name}.fep`));
    console.log(name);
    rows.push(await contest(name, trials).finally(() => trials.stop()));
  }
  console.table(rows);
  if (rows.some(({ met }) => !met)) process.exitCode = 1;
}

if (flags.serve) serveTrials(flags.serve, flags.cpu);
else void main();
