// The lines and levels that a mesh must have in order to follow the selectors.
import { type Box, grown, sizeOf } from '../../geometry/box';
import { type Curve, evenly } from '../../geometry/curves';
import { type Frame, joinTraces, type Traces } from '../../geometry/frame';
import { zerosOf } from '../../geometry/roots';
import { unitedParts } from '../../geometry/shapes';
import { smoothFactors } from '../../geometry/smooth-factors';
import { rightOf, scaled, type Vector } from '../../geometry/vector';
import { simpleZeroSet, tracedZeroSet, zerosAlong } from '../../geometry/zero-sets';
import { constant, substituteVariables } from '../../problem/algebra';
import { COORDINATES, type Expression, NORMAL, variablesOf } from '../../problem/expression';
import type { Problem } from '../../problem/problem';
import type { Selection, Selector } from '../../problem/selectors';
import { excessOf, faceFunction, readsNormal } from '../selection/comparisons';
import type { Scene } from '../selection/places';
import { atomsOf } from '../selection/tests';
import { jumpsOf } from './jumps';

/** How much to follow: jumps of coefficients too, all selectors, or only lines and ellipses. */
export type Ambition = 'jumps' | 'selectors' | 'simple';

export interface Guides extends Traces {
  frame: Frame;
  /** The problem's own come first. */
  selections: Selection[];
  /** Places on curves where a condition on the normal changes. */
  breaks: Vector[];
  /** How many parts of selectors the mesh does not follow. Their selections are stand-ins. */
  unfollowed: number;
}

/** By dimension, how many lines and levels one jumping term may add: those of 64² or 16³ cells. */
const MOST_STEPS: Record<number, number> = { 2: 70, 3: 20 };

/** The body's box with a margin, so that nothing of interest ends on its border. */
export function windowAround(bounds: Box): Box {
  return grown(bounds, 0.0371 * sizeOf(bounds));
}

export function guidesOf(problem: Problem, frame: Frame, scene: Scene, ambition: Ambition): Guides {
  const tracer = new Tracer(frame, scene);
  const { shape, source } = problem.domain;
  const traces = new Map<Selector, Traces>();
  const follow = (atom: Selector, mayTrace: boolean): boolean => {
    const found = traces.get(atom) ?? tracer.tracesOf(atom, mayTrace);
    if (found) traces.set(atom, found);
    return found !== undefined;
  };
  follow({ kind: 'shape', shape }, false);

  const atoms = new Set(problem.selections.flatMap(({ selector }) => atomsOf(selector)));
  const unfollowed = [...atoms].filter((atom) => !follow(atom, ambition !== 'simple'));
  const selections =
    unfollowed.length > 0
      ? standIns(problem.selections, (atom) => traces.has(atom) && atom.kind !== 'material')
      : [...problem.selections];
  for (const part of unitedParts(shape)) {
    selections.push({
      use: 'in',
      selector: { kind: 'shape', shape: part },
      fallsBack: false,
      source,
    });
  }
  if (ambition === 'jumps') {
    for (const { selector: jump, within } of jumpsOf(problem, scene.bounds)) {
      const found = tracer.tracesOf(jump, false);
      if (!found || found.curves.length + found.heights.length > MOST_STEPS[problem.dimension])
        continue;
      traces.set(jump, found);
      const { use, selector } = within === undefined ? EVERYWHERE : selections[within];
      const limited: Selector = { kind: 'and', left: selector, right: jump };
      selections.push({ use, selector: limited, fallsBack: false, source });
    }
  }

  const { curves, heights } = joinTraces([...traces.values()]);
  const breaks = [...traces.keys()].flatMap((atom) => tracer.normalBreaks(atom, curves));
  return { frame, selections, curves, heights, breaks, unfollowed: unfollowed.length };
}

const EVERYWHERE: Pick<Selection, 'use' | 'selector'> = { use: 'in', selector: { kind: 'domain' } };

/** Selections in the same places of the list, and more, that together follow what can be. */
function standIns(selections: Selection[], isFollowed: (atom: Selector) => boolean): Selection[] {
  const parts: Selection[] = [];
  const kept = selections.map((selection): Selection => {
    const atoms = atomsOf(selection.selector);
    if (atoms.every(isFollowed)) return selection;
    parts.push(...atoms.filter(isFollowed).map((selector) => ({ ...selection, selector })));
    return { ...selection, selector: { kind: 'domain' }, fallsBack: false };
  });
  return [...kept, ...parts];
}

const NO_TRACES: Traces = { curves: [], heights: [] };

class Tracer {
  private readonly window: Box;
  private readonly planeWindow: Box;

  constructor(
    private readonly frame: Frame,
    private readonly scene: Scene,
  ) {
    this.window = windowAround(scene.bounds);
    this.planeWindow = frame.flattenBox(this.window);
  }

  /** Undefined if no mesh that is layered this way can follow the selector. */
  tracesOf(atom: Selector, mayTrace: boolean): Traces | undefined {
    const { frame, scene } = this;
    if (atom.kind === 'shape') return frame.tracesOf(atom.shape, this.planeWindow, scene.tolerance);
    if (atom.kind !== 'comparison') return NO_TRACES;
    const excess = this.excessOf(atom);
    if (!readsNormal(excess)) return this.zerosOf([excess], mayTrace);
    if (frame.axis === undefined) return NO_TRACES;
    if (variablesOf([excess]).has(COORDINATES[frame.axis])) return undefined;
    const onCaps = [-1, 1].flatMap((sign) => {
      const normal = NORMAL.map(
        (name, i) => [name, constant(i === frame.axis ? sign : 0)] as const,
      );
      return substituteVariables([excess], new Map(normal));
    });
    return this.zerosOf(onCaps, mayTrace);
  }

  normalBreaks(atom: Selector, curves: Curve[]): Vector[] {
    if (atom.kind !== 'comparison' || !readsNormal(this.excessOf(atom))) return [];
    const excess = faceFunction(this.excessOf(atom));
    const { frame } = this;
    const breaksOf = (curve: Curve, sign: number): Vector[] => {
      const value = (t: number): number =>
        excess(frame.lift(curve.at(t), 0), frame.lift(scaled(rightOf(curve.tangent(t)), sign), 0));
      const change = (t: number): number => value(t + 1e-6) - value(t - 1e-6);
      const vanishes = (t: number): boolean =>
        Math.abs(value(t)) <= 1e-3 * Math.abs(value(t + 1e-6) - value(t));
      const stations = evenly(Math.max(64, 2 * (curve.stations.length - 1)));
      return zerosOf({ value, slope: change, vanishes }, stations).map((t) => curve.at(t));
    };
    return curves.flatMap((curve) => [-1, 1].flatMap((sign) => breaksOf(curve, sign)));
  }

  private excessOf(atom: Extract<Selector, { kind: 'comparison' }>): Expression {
    const excess = excessOf(atom);
    const isPlane = this.frame.axis === undefined;
    return isPlane ? substituteVariables([excess], new Map([['z', constant(0)]]))[0] : excess;
  }

  private zerosOf(expressions: Expression[], mayTrace: boolean): Traces | undefined {
    const factors = expressions.flatMap((root) => smoothFactors(root, this.window) ?? [undefined]);
    const parts = factors.map((factor) => factor && this.zerosOfSmooth(factor, mayTrace));
    return parts.every((part) => part !== undefined) ? joinTraces(parts) : undefined;
  }

  private zerosOfSmooth(factor: Expression, mayTrace: boolean): Traces | undefined {
    const { axis, names } = this.frame;
    const used = variablesOf([factor]);
    if (axis !== undefined && used.has(COORDINATES[axis])) {
      if (used.size > 1) return undefined;
      const { low, high } = this.window;
      const heights = zerosAlong(factor, COORDINATES[axis], low[axis], high[axis]);
      return heights && { curves: [], heights };
    }
    const curves =
      simpleZeroSet(factor, names, this.planeWindow) ??
      (mayTrace ? tracedZeroSet(factor, names, this.planeWindow) : undefined);
    return curves && { curves, heights: [] };
  }
}
