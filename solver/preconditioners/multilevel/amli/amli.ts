// Algebraic multilevel iteration (Jung 1999, 3.94 to 3.98; Axelsson, Laayouni and Margenov 2004): a
// block factorisation into new and old nodes, with a polynomial in place of the Schur complement.
import { projectOnFree } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import type { SystemTraits } from '../../../linalg/system-traits';
import { combine } from '../../../linalg/vectors';
import { numberOf, type Setting, type Settings } from '../../../problem/settings';
import { NOT_LINEAR, type Demands, type PreconditionerMethod } from '../../preconditioner';
import { directSolver } from '../levels/direct';
import type { Level } from '../levels/level';
import { hierarchyOf, MAX_LEVELS, oneOf, withoutLevels } from '../options';
import { systemFor } from '../smoothers/choice';
import { isRobust, PIVOTS, pivotsOf } from './pivots';
import { POLYNOMIALS, stabilised } from './polynomials';

const DEFAULT_DEGREE = 2;

const OPTIONS: Setting[] = [
  {
    name: 'pivot',
    type: oneOf(PIVOTS),
    help: 'What stands for the inverse of the block of the new nodes.',
    default: 'gauss_seidel',
  },
  {
    name: 'degree',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 3 } },
    help: 'How often a level visits the next. With 1, each level adds iterations.',
    default: String(DEFAULT_DEGREE),
  },
  {
    name: 'polynomial',
    type: oneOf(POLYNOMIALS),
    help: 'How the visits are combined.',
    default: 'chebyshev',
  },
  MAX_LEVELS,
];

export const AMLI: PreconditionerMethod = {
  name: 'amli',
  help: 'Eliminates the new nodes level by level. With a robust pivot, for anisotropy in any direction.',
  options: OPTIONS,
  offers: ['subdomains'],
  refusal: (traits, options, demands) =>
    robustRefusal(traits, options, demands) ?? withoutLevels('amli', traits),
  asymmetry: ({ polynomial }) => (polynomial?.choice === 'flexible_cg' ? NOT_LINEAR : undefined),

  build(system, options, arena, demands = {}) {
    const pivot = options.pivot?.choice ?? 'gauss_seidel';
    const hierarchy = hierarchyOf(systemFor(pivot, system, arena), options, demands, arena);
    const polynomial = options.polynomial?.choice ?? 'chebyshev';
    const degree = numberOf(options.degree) ?? DEFAULT_DEGREE;
    const inverse = amliOn(hierarchy.finest, pivotsOf(hierarchy, options.pivot), (level, inner) =>
      stabilised(level, inner, polynomial, degree),
    );
    const remark = ({ below }: Level): string => (below ? `${pivot} pivot` : 'solved directly');
    return { ...hierarchy.preconditioner(inverse, remark), isCycle: true };
  },
};

/** `pivotOn` is called from the finest level down. */
export function amliOn(
  level: Level,
  pivotOn: (level: Level) => Operator,
  stabilise: (level: Level, inner: Operator) => Operator,
): Operator {
  const { below } = level;
  if (!below) return directSolver(level);
  const { coarse } = below;
  const pivot = pivotOn(level);
  const inner = amliOn(coarse, pivotOn, stabilise);
  const schurInverse = coarse.below ? stabilise(coarse, inner) : inner;
  const [defect, correction] = [level.vector(), level.vector()];
  const [coarseLoad, coarseValues] = [coarse.vector(), coarse.vector()];
  return {
    size: level.size,
    apply(b, x) {
      pivot.apply(b, x);
      below.restrict(level.defect(b, x, defect), coarseLoad);
      schurInverse.apply(coarseLoad, coarseValues);
      below.interpolate(coarseValues, 'set', correction);
      combine(1, correction, 1, x);
      level.operator.apply(correction, defect);
      pivot.apply(defect, correction);
      combine(-1, correction, 1, x);
      projectOnFree(level.held, x);
    },
  };
}

function robustRefusal(
  { order, shapes, refinesLocally, blockSize, reducedIntegration }: SystemTraits,
  { pivot }: Settings,
  { subdomains }: Demands,
): string | undefined {
  if (!isRobust(pivot?.choice)) return undefined;
  const subject = `The ${pivot?.choice} pivot`;
  if (order > 1 || shapes.join() !== 'triangle' || refinesLocally) {
    return (
      `${subject} needs uniformly refined triangles of order 1. Give a mesh with order = 1 and ` +
      'cells or refine, adapt it only uniformly, or choose another pivot.'
    );
  }
  if (reducedIntegration) return `${subject} cannot serve reduced_p1. Choose another pivot.`;
  if (pivot?.choice === 'additive' && blockSize > 1) {
    return `${subject} is for diffusion. For elasticity choose pivot = multiplicative.`;
  }
  if (subdomains === undefined) return undefined;
  return `${subject} solves along lines that cross subdomains. Remove them, or choose another pivot.`;
}
