// Shortens a vertex separator by one-sided passes in the manner of Fiduccia and Mattheyses: a node
// of the cut joins the growing side, and its neighbours on the other side, its loss, join the cut.
import { Integers } from '../pointers';
import { costOf, costOfCut, CUT, Dissection, HIGH, LOW, Part } from './dissection';

const NONE = -1;
const MOST_PASSES = 12;

export function improveCut(graph: Dissection, part: Part, buckets: Integers): void {
  let growing = part.low < part.high ? LOW : HIGH;
  for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
    const before = costOf(part);
    fillBuckets(graph, part, buckets, 1 - growing);
    growSide(graph, part, buckets, growing);
    failures = costOf(part) < before ? 0 : failures + 1;
    growing = 1 - growing;
  }
}

function fillBuckets(graph: Dissection, part: Part, buckets: Integers, shrinking: i32): void {
  for (let bucket = 0; bucket < graph.bucketCount; bucket++) buckets[bucket] = NONE;
  const side = graph.side;
  const columns = graph.columns;
  for (let place = part.first; place < part.end; place++) {
    const node = graph.order[place];
    if (side[node] != CUT) continue;
    let loss = 0;
    for (let k = graph.rowStart[node], stop = graph.rowStart[node + 1]; k < stop; k++) {
      loss += i32(side[columns[k]] == shrinking);
    }
    enlist(graph, buckets, node, loss);
  }
}

/** Moves on through worse cuts for a while, then returns to the best one met. */
function growSide(graph: Dissection, part: Part, buckets: Integers, growing: i32): void {
  const count = part.end - part.first;
  const patience = count - part.low - part.high;
  const log = graph.log.from(2 * part.first);
  let grown = growing == LOW ? part.low : part.high;
  let shrunk = part.low + part.high - grown;
  let logged = 0;
  let kept = 0;

  for (let fruitless = 0; fruitless < patience && shrunk > 0; fruitless++) {
    const node = cheapest(graph, buckets);
    if (node == NONE) break;
    log[logged++] = node;
    const lost = move(graph, buckets, node, growing, log.from(logged));
    logged += lost;
    shrunk -= lost;
    grown++;
    if (costOfCut(count, grown, shrunk) >= costOf(part)) continue;
    part.low = growing == LOW ? grown : shrunk;
    part.high = growing == LOW ? shrunk : grown;
    kept = logged;
    fruitless = -1;
  }

  while (logged > kept) {
    const node = log[--logged];
    graph.side[node] = graph.side[node] == CUT ? 1 - growing : CUT;
  }
}

/** Lists the nodes that join the cut in `lost`, and returns their number. */
function move(graph: Dissection, buckets: Integers, node: i32, growing: i32, lost: Integers): i32 {
  delist(graph, buckets, node);
  graph.side[node] = growing;
  let count = 0;
  for (let k = graph.rowStart[node], stop = graph.rowStart[node + 1]; k < stop; k++) {
    const neighbour = graph.columns[k];
    if (graph.side[neighbour] != 1 - growing) continue;
    joinCut(graph, buckets, neighbour);
    lost[count++] = neighbour;
  }
  return count;
}

function joinCut(graph: Dissection, buckets: Integers, node: i32): void {
  const side = graph.side;
  const shrinking = side[node];
  let loss = 0;
  for (let k = graph.rowStart[node], stop = graph.rowStart[node + 1]; k < stop; k++) {
    const neighbour = graph.columns[k];
    if (side[neighbour] == CUT) {
      delist(graph, buckets, neighbour);
      enlist(graph, buckets, neighbour, graph.loss[neighbour] - 1);
    } else if (side[neighbour] == shrinking && neighbour != node) loss++;
  }
  side[node] = CUT;
  enlist(graph, buckets, node, loss);
}

// The nodes of the cut stand in doubly linked lists, one for each loss.

function bucketOf(graph: Dissection, loss: i32): i32 {
  return max(0, min(loss, graph.bucketCount - 1));
}

function cheapest(graph: Dissection, buckets: Integers): i32 {
  let bucket = 0;
  while (bucket + 1 < graph.bucketCount && buckets[bucket] == NONE) bucket++;
  return buckets[bucket];
}

function enlist(graph: Dissection, buckets: Integers, node: i32, loss: i32): void {
  const bucket = bucketOf(graph, loss);
  const head = buckets[bucket];
  graph.loss[node] = loss;
  graph.next[node] = head;
  graph.previous[node] = NONE;
  if (head != NONE) graph.previous[head] = node;
  buckets[bucket] = node;
}

function delist(graph: Dissection, buckets: Integers, node: i32): void {
  const next = graph.next[node];
  const previous = graph.previous[node];
  if (next != NONE) graph.previous[next] = previous;
  if (previous != NONE) graph.next[previous] = next;
  else buckets[bucketOf(graph, graph.loss[node])] = next;
}
