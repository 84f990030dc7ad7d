// What a selector takes where it matches no face: edges of a solid, or else vertices.
import { type Mesh, NO_PATCH, vertexCount } from '../../mesh/mesh';
import type { Selected } from '../body';
import type { Catalogue } from './catalogue';
import { faceAt, meanOf, positionOf } from './mesh-places';
import type { Joint } from './places';
import { isOuterJoint, takes } from './tests';

export function fallBack(
  mesh: Mesh,
  catalogue: Catalogue,
  selection: number,
): Pick<Selected, 'edges' | 'vertices'> {
  const { tests, alternatives } = catalogue.classifier;
  const test = tests[selection];
  const isNear = new Uint8Array(vertexCount(mesh));
  for (let vertex = 0; vertex < isNear.length; vertex++) {
    isNear[vertex] = Number(test.mayReach(positionOf(mesh, vertex)));
  }
  const taken = (size: number): number[][] => {
    const joints = jointsAmong(mesh, catalogue, isNear, size).filter((joint) =>
      takes(test.joint(joint), isOuterJoint(joint)),
    );
    alternatives[selection].note((part) => joints.some((joint) => part.joint(joint) !== 'fails'));
    return joints.map(({ vertices }) => vertices);
  };
  const edges = mesh.dimension === 3 ? taken(2) : [];
  if (edges.length > 0) return { edges: edges.map(([a, b]) => [a, b]), vertices: [] };
  return { edges: [], vertices: taken(1).flat() };
}

/** The vertices (`size` 1) or edges (`size` 2) all of whose vertices are flagged. */
function jointsAmong(mesh: Mesh, catalogue: Catalogue, flags: Uint8Array, size: number): Joint[] {
  const joints = new Map<number, Joint>();
  const jointOf = (vertices: number[]): Joint => {
    const key = Math.min(...vertices) * flags.length + Math.max(...vertices);
    const known = joints.get(key);
    if (known) return known;
    const samples = vertices.map((vertex) => positionOf(mesh, vertex));
    const joint = { vertices, samples, centre: meanOf(samples), cells: [], faces: [] };
    joints.set(key, joint);
    return joint;
  };

  for (const block of mesh.blocks) {
    const { shape, vertices, regions, patches } = block;
    const parts = size === 2 ? shape.edges : shape.corners.map((_, corner) => [corner]);
    for (let index = 0; index < regions.length; index++) {
      const first = index * shape.corners.length;
      for (const part of parts) {
        if (!flags[vertices[first + part[0]]] || !flags[vertices[first + part[size - 1]]]) continue;
        const joint = jointOf(part.map((corner) => vertices[first + corner]));
        const cell = catalogue.regions[regions[index]];
        if (!joint.cells.includes(cell)) joint.cells.push(cell);
        shape.faces.forEach((corners, side) => {
          const slot = index * shape.faces.length + side;
          const patch = patches.get(slot);
          if (patch === NO_PATCH || !part.every((end) => corners.includes(end))) return;
          const { isOuter, surface } = catalogue.patches[patch];
          const beyond = isOuter ? undefined : cell;
          joint.faces.push(faceAt(mesh, block, slot, { cell, beyond, tag: surface }));
        });
      }
    }
  }
  return [...joints.values()];
}
