// The L-shaped prism of Apel and Schöberl, "Multigrid methods for anisotropic edge refinement" (2000).
import { pointOf } from '../mesh/checks';

const L_SHAPE =
  'rectangle((-1, 0), (0, 1)) + rectangle((-1, -1), (0, 0)) + rectangle((0, -1), (1, 0))';

/** The domain, and the layers of each of its slabs. */
export const LAYERINGS = {
  few: ['extrude(section, 0 .. 1)', 16],
  many: ['extrude(section, 0 .. 1)', 64],
  boundary: ['extrude(section, 0 .. 0.05) + extrude(section, 0.05 .. 1)', 32],
};

export const lPrism = (levels, [domain, layers] = LAYERINGS.few) => `physics diffusion
let section = ${L_SHAPE}
domain ${domain}
mesh { order = 1; size = 2; generator = edge_graded { levels = ${levels}; layers = ${layers} } }
material m { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }`;

/** The triangles in the plane z = 0, by their vertices. */
export function bottomTriangles(mesh) {
  const [{ vertices, regions }] = mesh.blocks;
  return Array.from(regions, (_, cell) => [...vertices.subarray(6 * cell, 6 * cell + 3)]).filter(
    ([first]) => pointOf(mesh, first)[2] === 0,
  );
}
