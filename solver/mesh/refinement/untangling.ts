// Moving new vertices onto a curved wall can crush or invert a flat cell that lies against it.
import { CellQualities, Stars } from './cell-quality';
import type { Mesh } from '../mesh';

/** A cell that keeps less than this share of its quality has its inner vertices moved. */
const HARMED = 0.5;
/** No cell is left with less than this share of the worst quality that straight cells had. */
const RUINED = 0.2;
const SMOOTHING_ROUNDS = 8;
const SEARCH_STEPS = 24;
const HALVINGS = 6;
/** The quality below which the barrier against flat cells softens, so that it also untangles. */
const SOFTENING = 1e-3;

/**
 * Mends the cells that were harmed when vertices left their `straight` places, by changing the
 * mesh's coordinates. Inner vertices give way first. Only if that fails is a vertex held back from
 * the wall. Vertices of the first mesh never move. Returns those that were held back.
 */
export function untangle(mesh: Mesh, straight: Float64Array): number[] {
  if (straight === mesh.coordinates) return [];
  const cells = new CellQualities(mesh, straight);
  const isHarmed = (cell: number): boolean =>
    cells.quality(cell) < HARMED * cells.straightQuality(cell);
  let harmed = cells.shifted().filter(isHarmed);
  if (harmed.length === 0) return [];

  const stars = new Stars(mesh, cells);
  const touched = new Set(harmed);
  for (let round = 0; round < SMOOTHING_ROUNDS && harmed.length > 0; round++) {
    // A cell that stays harmed needs the vertices around it to make room as well.
    const around = round < 2 ? harmed : stars.around(harmed);
    for (const vertex of new Set(around.flatMap((cell) => [...cells.verticesOf(cell)]))) {
      if (!stars.isFree(vertex)) continue;
      smooth(mesh, cells, vertex, stars.of(vertex));
      for (const cell of stars.of(vertex)) touched.add(cell);
    }
    harmed = harmed.filter((cell) => cells.quality(cell) < RUINED * cells.straightQuality(cell));
  }
  return holdBack(mesh, straight, cells, stars, [...touched]);
}

/** A compass search for the place where the cells around the vertex are least flat. */
function smooth(mesh: Mesh, cells: CellQualities, vertex: number, star: Int32Array): void {
  const { coordinates, dimension } = mesh;
  const cost = (): number =>
    star.reduce((sum, cell) => {
      const quality = cells.quality(cell);
      const positive = quality + Math.sqrt(quality * quality + SOFTENING * SOFTENING);
      return sum + 1 / (positive * positive);
    }, 0);

  let least = cost();
  let step = 0.1 * star.reduce((size, cell) => Math.min(size, cells.size(cell)), Infinity);
  for (let search = 0, halvings = 0; search < SEARCH_STEPS && halvings < 4; search++) {
    const before = least;
    for (let slot = vertex * dimension; slot < (vertex + 1) * dimension; slot++) {
      const from = coordinates[slot];
      for (const trial of [from + step, from - step]) {
        coordinates[slot] = trial;
        const trialCost = cost();
        if (trialCost < least) {
          least = trialCost;
          break;
        }
        coordinates[slot] = from;
      }
    }
    if (least === before) {
      step /= 2;
      halvings++;
    }
  }
}

/** Takes the vertices of ruined cells back towards their straight places, where all was well. */
function holdBack(
  { coordinates, dimension }: Mesh,
  straight: Float64Array,
  cells: CellQualities,
  stars: Stars,
  suspects: number[],
): number[] {
  const worst = suspects.reduce((least, cell) => Math.min(least, cells.straightQuality(cell)), 1);
  const isRuined = (cell: number): boolean =>
    cells.quality(cell) < RUINED * Math.max(worst, Number.EPSILON) &&
    cells.quality(cell) < RUINED * cells.straightQuality(cell);

  const halvings = new Map<number, number>();
  const heldBack = new Set<number>();
  for (let cell = suspects.pop(); cell !== undefined; cell = suspects.pop()) {
    if (!isRuined(cell)) continue;
    for (const vertex of cells.verticesOf(cell)) {
      const done = halvings.get(vertex) ?? 0;
      if (done > HALVINGS) continue;
      halvings.set(vertex, done + 1);
      const kept = done < HALVINGS ? 0.5 : 0;
      for (let slot = vertex * dimension; slot < (vertex + 1) * dimension; slot++) {
        if (coordinates[slot] !== straight[slot]) heldBack.add(vertex);
        coordinates[slot] = straight[slot] + kept * (coordinates[slot] - straight[slot]);
      }
      suspects.push(...stars.of(vertex));
    }
  }
  return [...heldBack].filter((vertex) => !stars.isFree(vertex));
}
