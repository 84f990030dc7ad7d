// The solver of a symmetric positive definite system that the user leaves to us.
import type { Arena } from '../../kernels/arena';
import { OutOfMemory } from '../../kernels/heap';
import { INCLUSIONS } from '../../preconditioners/inclusions/inclusions';
import { AMG, MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import { direct, type BuiltSolver, type Outlook } from '../linear/built-solver';
import { Adviser, STAKE, type Candidate, type Trials } from './adviser';
import { listed, obstacles, suspects, whyFactorIsCheap } from './causes';
import { survey, type Survey } from './survey';

const CYCLES = { multigrid: MULTIGRID, amg: AMG, inclusions: INCLUSIONS };
const MERITS = {
  multigrid: 'multigrid is expected to be the fastest',
  amg: 'the aggregates of amg follow the strong couplings',
  inclusions: 'inclusions solves directly on the stiff parts alone',
};
const EASY =
  'The system is symmetric and positive definite, and multigrid keeps the work in proportion to ' +
  'the unknowns.';
const HARMLESS_CONTRAST =
  'Its contrast does no harm as long as the coarser meshes follow the jumps.';

/** A cycle that will need no more than this many further iterations is left alone. */
const FEW_ITERATIONS = 25;
/** Another solver must promise to cost less than the iterations to come, by this factor. */
const GAIN = 1.3;
/** Beyond this, an extrapolated count of iterations means only a stall. */
const COUNTLESS = 1000;

export class AutoSolver implements BuiltSolver {
  choice!: BuiltSolver['choice'];
  preconditioner!: BuiltSolver['preconditioner'];
  private current!: Candidate;
  private readonly found: Survey;
  private knownAdviser?: Adviser;
  /** Has the current solver. */
  private readonly own: Arena;

  constructor(
    private readonly system: LinearSystem,
    private readonly trials: Trials,
    private readonly arena: Arena,
  ) {
    this.own = arena.child();
    this.found = survey(system);
    const causes = obstacles(system, this.found);
    const [tried] = Object.keys(trials);
    if (tried) this.adopt(this.adviser.best(), `Earlier on, ${tried} was slow${this.blame()}.`);
    else if (causes.length > 0)
      this.adopt(this.adviser.best(), `The problem has ${listed(causes)}.`);
    else this.build('multigrid', this.found.phases ? `${EASY} ${HARMLESS_CONTRAST}` : EASY);
  }

  reconsider({ done, remaining, allowed }: Outlook): boolean {
    const { current } = this;
    if (current === 'direct' || remaining <= FEW_ITERATIONS) return false;
    const { adviser } = this;
    const isLastChance = remaining > allowed && done >= allowed;
    const toCome = adviser.costOf(current, remaining) - adviser.costOf(current, 0);
    const limit = Math.min(toCome / GAIN, STAKE * adviser.costOf(current, done));
    const next = adviser.best(isLastChance ? Infinity : limit, current);
    if (!next || (isLastChance && next !== 'direct')) return false;
    const heading = (this.trials[current] = Math.round(done + remaining));
    const count = heading > COUNTLESS ? `more than ${COUNTLESS}` : heading;
    this.adopt(
      next,
      `Switched after ${done} iterations: ${current} was heading for ${count}${this.blame()}.`,
    );
    return true;
  }

  private get adviser(): Adviser {
    this.knownAdviser ??= new Adviser(this.system, this.found, this.trials, this.arena);
    return this.knownAdviser;
  }

  private blame(): string {
    const causes = suspects(this.system, this.found);
    return causes.length > 0 ? `, likely because of ${listed(causes)}` : '';
  }

  /** Takes the next best if it turns out not to fit. Multigrid is the leanest. */
  private adopt(candidate: Candidate = 'multigrid', finding: string): void {
    try {
      this.build(candidate, `${finding} ${this.meritOf(candidate)}`);
    } catch (error) {
      if (!(error instanceof OutOfMemory) || candidate === 'multigrid') throw error;
      this.adviser.exclude(candidate);
      this.adopt(this.adviser.best(), finding);
    }
  }

  private meritOf(candidate: Candidate): string {
    const { system, adviser } = this;
    if (candidate === 'direct')
      return `Iterating would be slower, and ${whyFactorIsCheap(system, adviser.box)}.`;
    const factor = adviser.factorFits ? 'would cost more' : 'would not fit in memory';
    return `A factor ${factor}, and ${MERITS[candidate]}.`;
  }

  private build(candidate: Candidate, reason: string): void {
    const { system, own } = this;
    own.free();
    this.current = candidate;
    if (candidate === 'direct') {
      Object.assign(this, direct(system, reason, own, this.adviser.plan));
      return;
    }
    const preconditioner = CYCLES[candidate].build(system, {}, own);
    this.preconditioner = preconditioner;
    this.choice = {
      method: 'cg',
      preconditioner: candidate,
      reason,
      levels: preconditioner.levels,
    };
  }
}
