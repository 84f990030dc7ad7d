// How fast a field grows on the way towards a point.
import { locate } from '../../elements/locate';
import { operation } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { identityOf } from '../../problem/identity';
import { largestChange, maximum } from '../../results/extrema';
import { inRegion, type KernelField } from '../../results/point-values';
import { zonesOf } from '../../results/zones';
import { readsGradient, readsNormal } from '../bars/expressions';
import { liesOnTiedFace } from '../corners/corners';
import { HALVINGS_PER_RING, readRings, zoomIn, type Ring, type Zoom } from '../corners/zoom';
import type { SolvedMesh } from '../step/step';
import { isSmoothAt } from './smooth-places';

/** What to watch on the way. */
export interface Look {
  value: Expression;
  /** 1 to watch it rise, -1 to watch it fall. */
  signs: number[];
  selection?: number;
}

/** The exponent of each look at each place that has had one. Refinement does not change it. */
export type GrowthMemory = Map<string, number | undefined>;

/** From ring to ring a gradient must gain this share to count as growing. */
const LEAST_GROWTH = 0.01;
/** A displacement under a point load creeps up by a tiny share of a beam's deflection. */
const LEAST_CREEP = 1e-9;
/** The gains from ring to ring are equal for a logarithm. If they shrink by more, they add up. */
const LEAST_RATIO = 0.9;
/** See `standsOut`. */
const LEAST_SHARE_OF_CHANGE = 0.15;
const NOISE = 1e-6;

export class Growth {
  private readonly zooms = new Map<string, Zoom | undefined>();
  private readonly noises = new Map<Expression, number>();

  constructor(
    readonly solved: SolvedMesh,
    readonly improved: () => KernelField,
    private readonly memory: GrowthMemory,
  ) {}

  /** The a of r^-a, which is about 0 for a logarithm. Nothing if the value levels off. */
  exponentAt(look: Look, position: number[]): number | undefined {
    const key = [look.signs, identityOf(look.value), look.selection, position].join(' ');
    if (this.memory.has(key)) return this.memory.get(key);
    if (!this.isWorthALook(position)) return undefined;
    const zoom = this.zoomAt(position);
    if (!zoom) return undefined;
    const rings = readRings(zoom, look.value, look.selection);
    const trends = look.signs.flatMap((sign) => trendOf(rings, sign) ?? []);
    const exponents = trends
      .filter((trend) => this.standsOut(trend, look.value, zoom))
      .map(({ exponent }) => exponent);
    const exponent = exponents.length > 0 ? Math.max(...exponents) : undefined;
    // A growth that is hidden by the error of this mesh may stand out on the next.
    if (exponents.length > 0 || trends.length === 0) this.memory.set(key, exponent);
    return exponent;
  }

  /** The places that have been solved around already, so that another look costs little. */
  get centres(): number[][] {
    return [...this.zooms.values()].flatMap((zoom) => (zoom ? [zoom.centre] : []));
  }

  /** Where a stress should vanish, the error of the linear solve has singularities of its own. */
  noiseIn(expression: Expression): number {
    const noise = this.noises.get(expression) ?? noiseIn(this.solved, expression);
    this.noises.set(expression, noise);
    return noise;
  }

  private isWorthALook(position: number[]): boolean {
    const { field, singularities } = this.solved;
    if (singularities.areNear(position)) return true;
    // A neighbourhood is cut off at a periodic face, and would have a corner there that the body has not.
    if (liesOnTiedFace(field, position)) return false;
    return field.model.dimension < 3 || !isSmoothAt(field, position);
  }

  private zoomAt(position: number[]): Zoom | undefined {
    const { discretisation, values } = this.solved;
    const key = position.join();
    if (!this.zooms.has(key)) this.zooms.set(key, zoomIn(discretisation, values, position));
    return this.zooms.get(key);
  }

  /**
   * The error of the mesh also stirs up a corner's singular field, even where the true solution has
   * none. Carried back to the size of the cells, that is far less than what the next order changes
   * in them, while a true singularity is the cause of this change.
   */
  private standsOut(
    { gain, level, spread, exponent }: Trend,
    value: Expression,
    zoom: Zoom,
  ): boolean {
    const { field, singularities } = this.solved;
    if (!readsGradient(field.model, value)) return gain > LEAST_CREEP * level;
    // The level of a pressure means nothing.
    if (gain <= LEAST_GROWTH * Math.min(level, spread) || gain <= this.noiseIn(value)) return false;
    if (singularities.areNear(zoom.centre)) return true;
    const changes = locate(field.space, zoom.centre).map((cell) =>
      largestChange(field, this.improved(), value, cell),
    );
    // A polynomial shows in a corner about what the true field has a quarter of the cell away.
    const gainAtCells = gain * 2 ** (-Math.max(exponent, 0) * (zoom.halvings - 2));
    return gainAtCells > LEAST_SHARE_OF_CHANGE * Math.max(...changes);
  }
}

interface Trend {
  exponent: number;
  /** From the middle ring to the inner one. */
  gain: number;
  /** The size of the values on the inner ring, and how far they differ. */
  level: number;
  spread: number;
}

/** Nothing unless the gains from ring to ring keep up. */
function trendOf(rings: Ring[], sign: number): Trend | undefined {
  const [outer, middle, inner] = rings.map(({ low, high }) => (sign > 0 ? high : -low));
  const [first, gain] = [middle - outer, inner - middle];
  if (!(first > 0 && gain >= LEAST_RATIO * first && Number.isFinite(gain))) return undefined;
  const exponent = Math.log2(gain / first) / HALVINGS_PER_RING;
  return { exponent, gain, level: Math.abs(inner), spread: rings[2].high - rings[2].low };
}

function noiseIn({ field, estimate }: SolvedMesh, expression: Expression): number {
  if (estimate < NOISE) return Infinity;
  if (readsNormal(expression)) return 0;
  const { model, space, integrator, values } = field;
  const size = operation('abs', expression);
  const peak = space.tails ? Infinity : maximum(field, size, zonesOf(model)).value;
  if (Number.isFinite(peak)) return NOISE * peak;
  // The peak of a deep mesh dwarfs all that the rings can show, so the mean stands in for it.
  const total = zonesOf(model).reduce(
    (sum, { region, zone }) => sum + integrator.integrate(zone, inRegion(region, size), values),
    0,
  );
  return (NOISE * total) / model.size ** model.dimension || 0;
}
