// Moving new vertices onto a curved wall can crush or invert a flat cell that lies against it.
import { leastJacobian } from './measures';
import { type CellBlock, cellCount, type Mesh, NO_PATCH, vertexCount } from './mesh';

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
 * the wall. Vertices of the first mesh never move.
 */
export function untangle(mesh: Mesh, straight: Float64Array): void {
  const cells = new CellQualities(mesh, straight);
  let harmed = cells.shifted().filter((cell) => cells.isHarmed(cell));
  if (harmed.length === 0) return;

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
    harmed = harmed.filter((cell) => cells.isHarmed(cell));
  }
  holdBack(mesh, straight, cells, stars, [...touched]);
}

class CellQualities {
  constructor(
    private readonly mesh: Mesh,
    private readonly straight: Float64Array,
  ) {}

  locate(cell: number): { block: CellBlock; local: number } {
    let local = cell;
    let index = 0;
    const { blocks } = this.mesh;
    while (local >= blocks[index].regions.length) local -= blocks[index++].regions.length;
    return { block: blocks[index], local };
  }

  verticesOf(cell: number): Int32Array {
    const { block, local } = this.locate(cell);
    const corners = block.shape.corners.length;
    return block.vertices.subarray(local * corners, (local + 1) * corners);
  }

  /** The cells with a vertex that has left its straight place. */
  shifted(): number[] {
    const { coordinates, dimension, blocks } = this.mesh;
    const isShifted = new Uint8Array(vertexCount(this.mesh));
    for (let slot = 0; slot < coordinates.length; slot++) {
      if (coordinates[slot] !== this.straight[slot]) isShifted[Math.floor(slot / dimension)] = 1;
    }
    const cells: number[] = [];
    if (!isShifted.includes(1)) return cells;
    let firstCell = 0;
    for (const { shape, vertices, regions } of blocks) {
      for (let slot = 0; slot < vertices.length; slot++) {
        if (!isShifted[vertices[slot]]) continue;
        const cell = firstCell + Math.floor(slot / shape.corners.length);
        if (cells.at(-1) !== cell) cells.push(cell);
      }
      firstCell += regions.length;
    }
    return cells;
  }

  /** The least Jacobian at a corner, over the power of the mean edge length. */
  quality(cell: number, coordinates = this.mesh.coordinates): number {
    const { block, local } = this.locate(cell);
    const size = this.size(cell, coordinates);
    return leastJacobian(coordinates, block, local) / size ** this.mesh.dimension;
  }

  size(cell: number, coordinates = this.mesh.coordinates): number {
    const { block, local } = this.locate(cell);
    const { dimension, corners, edges } = block.shape;
    let squares = 0;
    for (const ends of edges) {
      const a = block.vertices[local * corners.length + ends[0]] * dimension;
      const b = block.vertices[local * corners.length + ends[1]] * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        const step = coordinates[a + axis] - coordinates[b + axis];
        squares += step * step;
      }
    }
    return Math.sqrt(squares / edges.length);
  }

  straightQuality(cell: number): number {
    return this.quality(cell, this.straight);
  }

  isHarmed(cell: number): boolean {
    return this.quality(cell) < HARMED * this.straightQuality(cell);
  }
}

/** The cells around each vertex. */
class Stars {
  private readonly start: Int32Array;
  private readonly members: Int32Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly cells: CellQualities,
  ) {
    const start = new Int32Array(vertexCount(mesh) + 1);
    for (const { vertices } of mesh.blocks) for (const vertex of vertices) start[vertex]++;
    for (let vertex = 1; vertex < start.length; vertex++) start[vertex] += start[vertex - 1];
    this.members = new Int32Array(start[start.length - 1]);
    let end = cellCount(mesh);
    for (const { shape, vertices, regions } of mesh.blocks.toReversed()) {
      end -= regions.length;
      for (let slot = 0; slot < vertices.length; slot++) {
        this.members[--start[vertices[slot]]] = end + Math.floor(slot / shape.corners.length);
      }
    }
    this.start = start;
  }

  of(vertex: number): Int32Array {
    return this.members.subarray(this.start[vertex], this.start[vertex + 1]);
  }

  /** The cells that share a vertex with one of these. */
  around(cells: number[]): number[] {
    const vertices = new Set(cells.flatMap((cell) => [...this.cells.verticesOf(cell)]));
    return [...new Set([...vertices].flatMap((vertex) => [...this.of(vertex)]))];
  }

  /** Whether refinement made the vertex, inside one region and on no patch. */
  isFree(vertex: number): boolean {
    const { start } = this.mesh.parents;
    if (start[vertex] === start[vertex + 1]) return false;
    let region: number | undefined;
    return this.of(vertex).every((cell) => {
      const { block, local } = this.cells.locate(cell);
      const { faces } = block.shape;
      const corner = this.cells.verticesOf(cell).indexOf(vertex);
      const isOnPatch = faces.some(
        (face, side) =>
          face.includes(corner) && block.patches[local * faces.length + side] !== NO_PATCH,
      );
      region ??= block.regions[local];
      return !isOnPatch && block.regions[local] === region;
    });
  }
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
): void {
  const worst = suspects.reduce((least, cell) => Math.min(least, cells.straightQuality(cell)), 1);
  const isRuined = (cell: number): boolean =>
    cells.quality(cell) < RUINED * Math.max(worst, Number.EPSILON) &&
    cells.quality(cell) < RUINED * cells.straightQuality(cell);

  const halvings = new Map<number, number>();
  for (let cell = suspects.pop(); cell !== undefined; cell = suspects.pop()) {
    if (!isRuined(cell)) continue;
    for (const vertex of cells.verticesOf(cell)) {
      const done = halvings.get(vertex) ?? 0;
      if (done > HALVINGS) continue;
      halvings.set(vertex, done + 1);
      const kept = done < HALVINGS ? 0.5 : 0;
      for (let slot = vertex * dimension; slot < (vertex + 1) * dimension; slot++) {
        coordinates[slot] = straight[slot] + kept * (coordinates[slot] - straight[slot]);
      }
      suspects.push(...stars.of(vertex));
    }
  }
}
