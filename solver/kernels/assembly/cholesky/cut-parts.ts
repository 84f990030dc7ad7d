// Cuts parts of a graph in two. Distances are counted in edges, so grading does not mislead them.
import { Integers } from '../pointers';
import { costOf, costOfCut, CUT, Dissection, HIGH, LOW, Part, PLACED } from './dissection';
import { improveCut } from './improve-cut';

const UNREACHED = -1;
const TRIES = 5;

/**
 * Orders each part as its low side, its high side and the cut between them, and notes the sizes
 * of the sides. They are 0 if nothing separates the part. A part of at least `large` nodes gets the
 * best of several cuts.
 */
export function cutParts(
  first: i32,
  end: i32,
  thread: i32,
  graph: Dissection,
  parts: Integers,
  large: i32,
): void {
  const buckets = graph.buckets.from(graph.bucketCount * thread);
  for (let index = first; index < end; index++) {
    const part = changetype<Part>(parts.from(4 * index));
    if (!splitComponents(graph, part))
      chooseCut(graph, part, buckets, part.end - part.first >= large);
    arrange(graph, part);
  }
}

/** Shares out the components of a part, if it has several. Else leaves the distances from a node. */
function splitComponents(graph: Dissection, part: Part): bool {
  const count = part.end - part.first;
  const distance = graph.distance;
  forgetDistances(graph, part, distance);
  let reached = 0;
  let low = 0;
  for (let place = part.first; 2 * reached < count; place++) {
    const node = graph.order[place];
    if (distance[node] != UNREACHED) continue;
    reached += explore(graph, node, distance, graph.queue.from(part.first + reached));
    if (reached < count) low = reached;
  }
  if (low == 0) return false;

  for (let place = part.first; place < part.end; place++) graph.bestSide[graph.order[place]] = HIGH;
  for (let index = 0; index < low; index++) graph.bestSide[graph.queue[part.first + index]] = LOW;
  return true;
}

/** Tries level sets of the distance from far nodes, and of the difference of two such distances. */
function chooseCut(graph: Dissection, part: Part, buckets: Integers, isThorough: bool): void {
  const count = part.end - part.first;
  const queue = graph.queue.from(part.first);
  const tries = isThorough ? TRIES : 1;
  let bestCost = Infinity;
  let start = queue[count - 1];
  for (let place = part.first; place < part.end; place++) graph.bestSide[graph.order[place]] = CUT;

  for (let attempt = 0; attempt < tries; attempt++) {
    const levels = attempt % 3 == 0 ? graph.distance : graph.otherDistance;
    if (attempt % 3 == 2) subtractDistances(graph, part, levels[start]);
    else {
      if (attempt == 3) start = queue[count / 2];
      forgetDistances(graph, part, levels);
      explore(graph, start, levels, queue);
      start = queue[count - 1];
    }
    cutAtBestLevel(graph, part, levels);
    improveCut(graph, part, buckets);
    if (costOf(part) >= bestCost) continue;
    bestCost = costOf(part);
    for (let place = part.first; place < part.end; place++) {
      graph.bestSide[graph.order[place]] = graph.side[graph.order[place]];
    }
  }
}

function forgetDistances(graph: Dissection, part: Part, distance: Integers): void {
  const order = graph.order;
  for (let place = part.first; place < part.end; place++) distance[order[place]] = UNREACHED;
}

/** A breadth-first search, which returns how many nodes it queued. Placed nodes count as reached. */
function explore(graph: Dissection, start: i32, distance: Integers, queue: Integers): i32 {
  const rowStart = graph.rowStart;
  const columns = graph.columns;
  let count = 1;
  queue[0] = start;
  distance[start] = 0;
  for (let head = 0; head < count; head++) {
    const node = queue[head];
    const further = distance[node] + 1;
    for (let k = rowStart[node], stop = rowStart[node + 1]; k < stop; k++) {
      const neighbour = columns[k];
      if (distance[neighbour] != UNREACHED) continue;
      distance[neighbour] = further;
      queue[count++] = neighbour;
    }
  }
  return count;
}

/** Halved, so that neighbours again differ by one level at most. */
function subtractDistances(graph: Dissection, part: Part, largest: i32): void {
  for (let place = part.first; place < part.end; place++) {
    const node = graph.order[place];
    graph.otherDistance[node] = (graph.distance[node] - graph.otherDistance[node] + largest) >> 1;
  }
}

function cutAtBestLevel(graph: Dissection, part: Part, levels: Integers): void {
  const count = part.end - part.first;
  const order = graph.order;
  const sizes = graph.log.from(2 * part.first);
  memory.fill(sizes.address(0), 0, 4 * count);
  for (let place = part.first; place < part.end; place++) sizes[levels[order[place]]] += 1;

  let bestLevel = 0;
  part.low = 0;
  part.high = count - sizes[0];
  for (let level = 0, below = 0; below < count; below += sizes[level++]) {
    const above = count - below - sizes[level];
    if (costOfCut(count, below, above) >= costOf(part)) continue;
    bestLevel = level;
    part.low = below;
    part.high = above;
  }
  for (let place = part.first; place < part.end; place++) {
    const level = levels[order[place]];
    graph.side[order[place]] = level < bestLevel ? LOW : level > bestLevel ? HIGH : CUT;
  }
}

function arrange(graph: Dissection, part: Part): void {
  const nodes = graph.queue;
  memory.copy(
    nodes.address(part.first),
    graph.order.address(part.first),
    4 * (part.end - part.first),
  );
  const highStart = gatherSide(graph, part, LOW, part.first);
  const cutStart = gatherSide(graph, part, HIGH, highStart);
  gatherSide(graph, part, CUT, cutStart);
  part.low = highStart - part.first;
  part.high = cutStart - highStart;
  for (let place = cutStart; place < part.end; place++) {
    const node = graph.order[place];
    graph.side[node] = PLACED;
    graph.distance[node] = 0;
    graph.otherDistance[node] = 0;
  }
}

function gatherSide(graph: Dissection, part: Part, side: i32, target: i32): i32 {
  for (let place = part.first; place < part.end; place++) {
    const node = graph.queue[place];
    if (graph.bestSide[node] == side) graph.order[target++] = node;
  }
  return target;
}
