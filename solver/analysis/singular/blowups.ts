// Finds the results that have no finite limit as the mesh is refined.
import { CellMap } from '../../elements/cell-map';
import { distance } from '../../elements/small-matrices';
import { nodePosition } from '../../elements/space';
import { negative } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import type { Query } from '../../problem/problem';
import type { Peak } from '../../results/extrema';
import type { KernelField } from '../../results/point-values';
import type { Answer } from '../../results/queries';
import { mayHavePole, readsGradient } from '../bars/expressions';
import { isCorner, vertexOf } from '../corners/corners';
import { liesOnRoughRidge } from '../corners/rough-ridges';
import type { SolvedMesh } from '../step/step';
import { describeGrowth, type Blowup } from './blowup';
import { Growth, type GrowthMemory, type Look } from './growth';
import { examineIntegral, type IntegralFindings } from './integrals';
import { reactionAtJump } from './reaction';
import { isSuspect, suspectsOfMaximum } from './suspects';

const BOTH_WAYS = [1, -1];
/** A peak within this many cells of a singular place belongs to it. */
const NEARBY = 3;

export class Blowups {
  private readonly growth: Growth;
  private readonly known = new Map<Query, Blowup | undefined>();
  private readonly integrals = new Map<Query, IntegralFindings>();

  constructor(
    private readonly solved: SolvedMesh,
    improved: () => KernelField,
    memory: GrowthMemory,
  ) {
    this.growth = new Growth(solved, improved, memory);
  }

  of(query: Query, answer: Answer): Blowup | undefined {
    if (!this.known.has(query)) this.known.set(query, this.find(query, answer));
    return this.known.get(query);
  }

  /** Nothing unless the query is an integral or a mean. */
  ofIntegral(query: Query): IntegralFindings | undefined {
    if (query.kind !== 'integral' && query.kind !== 'mean') return undefined;
    const findings = this.integrals.get(query) ?? examineIntegral(this.growth, query);
    this.integrals.set(query, findings);
    return findings;
  }

  /** The corners in the cells that an answer was read in, unless it was read at a vertex. */
  cornersBeside({ sites = [] }: Answer): number[][] {
    const { field, singularities } = this.solved;
    const { space, model } = field;
    const hasInterfaces = model.problem.materials.length > 1;
    return sites.flatMap((site) => {
      const { corners } = space.blocks[site.block].element.shape;
      if (corners.some((corner) => distance(corner, site.reference) < 1e-9)) return [];
      return [...corners.keys()].flatMap((corner) => {
        const position = nodePosition(space, site, corner);
        const isSpecial =
          singularities.places.some((place) => distance(place, position) === 0) ||
          isCorner(space, vertexOf(space, site, corner)) ||
          (hasInterfaces && liesOnRoughRidge(field, position));
        return isSpecial ? [position] : [];
      });
    });
  }

  /** No polynomial follows a gradient through a cell in whose corner it is infinite. */
  isBeside(query: Query, answer: Answer): boolean {
    if (!('value' in query) || !readsGradient(this.solved.field.model, query.value)) return false;
    const { value } = query;
    const corners = this.cornersBeside(answer).filter((one) => isSuspect(this.growth, value, one));
    return this.firstAmong(corners, { value, signs: BOTH_WAYS }) !== undefined;
  }

  private find(query: Query, answer: Answer): Blowup | undefined {
    const { discretisation, singularities } = this.solved;
    switch (query.kind) {
      case 'statistic': {
        const position = query.name === 'energy' && singularities.places[0];
        const growth = 'every refinement adds energy';
        return position ? { position, growth, cause: 'field' } : undefined;
      }
      case 'reaction':
        return reactionAtJump(discretisation, query.selection);
      case 'integral':
      case 'mean':
        return this.ofIntegral(query)?.blowup;
      case 'at':
        return this.atPoint(query.value, query.point);
      default: {
        const signed = query.kind === 'max' ? query.value : negative(query.value);
        return answer.peak && this.ofMaximum(signed, query.selection, answer.peak);
      }
    }
  }

  private atPoint(value: Expression, point: number[]): Blowup | undefined {
    const { field, singularities } = this.solved;
    const isWorthALook =
      singularities.areNear(point) ||
      (readsGradient(field.model, value) && isSuspect(this.growth, value, point));
    return isWorthALook ? this.firstAmong([point], { value, signs: BOTH_WAYS }) : undefined;
  }

  private ofMaximum(
    value: Expression,
    selection: number | undefined,
    peak: Peak,
  ): Blowup | undefined {
    const { position } = peak;
    if (peak.isSteep && mayHavePole(value)) {
      return { position, growth: 'the formula is infinite', cause: 'formula' };
    }
    const suspects = suspectsOfMaximum(this.growth, value, selection, peak);
    const blowup = this.firstAmong(suspects, { value, signs: [1], selection });
    if (!blowup) return undefined;
    const { field, singularities } = this.solved;
    const isApart =
      distance(position, blowup.position) > NEARBY * new CellMap(field.space, peak).size &&
      !liesOnRoughRidge(field, position) &&
      !singularities.areNear(position);
    return isApart ? { ...blowup, peak: position } : blowup;
  }

  private firstAmong(positions: Iterable<number[]>, look: Look): Blowup | undefined {
    for (const position of positions) {
      const exponent = this.growth.exponentAt(look, position);
      if (exponent !== undefined)
        return { position, growth: describeGrowth(exponent), cause: 'field' };
    }
    return undefined;
  }
}
