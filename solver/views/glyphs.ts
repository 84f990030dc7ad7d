// Which glyphs stand for a condition's settings.
import { AXES, dot, length, minus, normalised, times, toVector } from '../drawing/space';
import { evaluator } from '../problem/evaluate';
import { COORDINATES, NORMAL, PARAMETERS } from '../problem/expression';
import type { Condition } from '../problem/problem';
import { resolveRandom } from '../problem/random';
import type { Box, Glyph, GlyphKind, Vector } from '../problem/views';
import type { Site } from './sites';

const COMPONENTS = ['ux', 'uy', 'uz'];
/** Smaller loads than this share of the condition's largest are drawn no shorter. */
const SHORTEST_ARROW = 0.2;

interface Place extends Site {
  /** Away from the body: the normal where there is one. */
  outwards: Vector;
  isInRegion: boolean;
  /** A 1 for each component that no later condition overrides there. */
  inForce: Vector;
}

type Rule = (place: Place, values: number[]) => Glyph[];

function standing(kind: GlyphKind): Rule {
  return ({ at, outwards }) => [{ kind, at, reach: outwards }];
}

/** An arrow lies outside the body, and so ends or starts at its place. */
function arrow({ at, outwards, inForce, isInRegion }: Place, load: Vector): Glyph[] {
  const acting = toVector(load.map((component, axis) => component * inForce[axis]));
  const pushes = !isInRegion && dot(normalised(acting), outwards) < -0.1;
  return [{ kind: pushes ? 'push' : 'pull', at, reach: times(acting, pushes ? -1 : 1) }];
}

function held(axis: number): Rule {
  return ({ at, outwards, inForce }) => {
    const reach = times(AXES[axis], outwards[axis] > 0.1 ? 1 : -1);
    return inForce[axis] ? [{ kind: 'roller', at, reach }] : [];
  };
}

const vectorLoad: Rule = (place, values) => arrow(place, toVector(values));
const inflow: Rule = (place, [value]) => arrow(place, times(place.outwards, -value));
const supply: Rule = ({ at }, [value]) =>
  value === 0 ? [] : [{ kind: value > 0 ? 'source' : 'sink', at, reach: AXES[0] }];

/** Settings without a rule, such as `ambient`, only qualify another. */
const RULES: Partial<Record<string, Rule>> = {
  fixed: standing('clamp'),
  no_slip: standing('clamp'),
  clamped: standing('clamp'),
  hinged: standing('hinge'),
  diaphragm: ({ at, shellNormal }) =>
    shellNormal ? [{ kind: 'roller', at, reach: shellNormal }] : [],
  symmetry: standing('roller'),
  ...Object.fromEntries(COMPONENTS.map((name, axis) => [name, held(axis)])),
  stiffness: standing('spring'),
  normal_stiffness: standing('spring'),
  periodic: standing('tie'),
  u: standing('value'),
  T: standing('value'),
  A: standing('value'),
  transfer: standing('transfer'),
  velocity: vectorLoad,
  traction: vectorLoad,
  force: vectorLoad,
  gravity: vectorLoad,
  pressure: inflow,
  flux: inflow,
  source: supply,
  current: supply,
  temperature_change: supply,
};

/** A 1 for each component that a condition on a face leaves to those before it. */
export function componentsLeftBy({ settings }: Condition, dimension: number): Vector {
  const isByComponent = Object.keys(settings).every((name) => COMPONENTS.includes(name));
  return toVector(
    COMPONENTS.map((name, axis) => Number(axis < dimension && isByComponent && !settings[name])),
  );
}

export function glyphsOf(
  condition: Condition,
  sites: Site[],
  bounds: Box,
  inForceAt: (site: Site) => Vector,
): Glyph[] {
  const places = sites
    .map((site): Place => ({
      ...site,
      outwards: length(site.normal) > 0 ? site.normal : awayFrom(bounds, site.at),
      isInRegion: condition.kind === 'in',
      inForce: inForceAt(site),
    }))
    .filter((place) => length(place.inForce) > 0);

  return Object.entries(condition.settings).flatMap(([name, setting]) => {
    const components = resolveRandom(setting?.components ?? [], bounds).map((component) =>
      evaluator(component, [...COORDINATES, ...NORMAL, ...PARAMETERS]),
    );
    const glyphs = places.flatMap((place) => {
      const variables = [...place.at, ...place.normal, ...(place.parameters ?? [])];
      const values = components.map((component) => component(variables));
      return RULES[name]?.(place, values) ?? [];
    });
    return scaled(glyphs);
  });
}

/** Through the nearest side of the bounds, or downwards from well inside. */
function awayFrom({ low, high }: Box, point: Vector): Vector {
  const extents = minus(high, low);
  const axes = [2, 1, 0].filter((axis) => extents[axis] > 0);
  const share = (axis: number): number => (point[axis] - low[axis]) / extents[axis] - 0.5;
  const axis = axes.find((axis) => Math.abs(share(axis)) > 0.499);
  return axis === undefined ? times(AXES[axes[0]], -1) : times(AXES[axis], Math.sign(share(axis)));
}

/** Gives the largest the length 1, and drops those that are 0 or not numbers. */
function scaled(glyphs: Glyph[]): Glyph[] {
  const drawable = glyphs.filter(({ reach }) => length(reach) > 0 && length(reach) < Infinity);
  const largest = Math.max(...drawable.map(({ reach }) => length(reach)));
  return drawable.map((glyph) => {
    const size = Math.max(SHORTEST_ARROW, length(glyph.reach) / largest);
    return { ...glyph, reach: times(normalised(glyph.reach), size) };
  });
}
