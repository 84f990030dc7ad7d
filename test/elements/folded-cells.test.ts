import { describe, expect, it } from 'vitest';
import { buildSpace } from '../../solver/elements/build-space';
import { CellMap } from '../../solver/elements/cell-map';
import { quadratureRule } from '../../solver/elements/quadrature';
import { invert } from '../../solver/elements/small-matrices';
import { withArena } from '../../solver/kernels/arena';
import { CELL_SHAPES } from '../../solver/mesh/cell-shapes';
import { gridMesh } from '../mesh/even-grid';

const LOW_Y = 2;

describe.each(Object.values(CELL_SHAPES).filter(({ dimension }) => dimension > 1))(
  '$name',
  (shape) => {
    /** A unit box whose side y = 0 bulges inwards. */
    const bent = (bulge) =>
      withArena((arena) => {
        const all = (value) => Array(shape.dimension).fill(value);
        const geometry = {
          isCurved: (patch) => patch === LOW_Y,
          project: (_, point) => (point[1] = 4 * bulge * point[0] * (1 - point[0])),
        };
        const mesh = { ...gridMesh(all(0), all(1), all(1), shape), geometry };
        const space = buildSpace(mesh, 2, [], arena);
        const determinants = [...mesh.blocks[0].regions.keys()].flatMap((cell) => {
          const map = new CellMap(space, { block: 0, cell });
          const { points } = quadratureRule(shape, 4);
          return points.map((point) => invert(map.at(point).tangents).determinant);
        });
        return { bend: Math.max(...space.bends), least: Math.min(...determinants) };
      });

    it.each([0.01, 0.1])('keeps a bulge of %f', (bulge) => {
      expect(bent(bulge).bend).toBeCloseTo(bulge, 14);
    });

    it('flattens a bulge that would fold it, but not altogether', () => {
      const { bend, least } = bent(3);
      expect(least).toBeGreaterThan(0);
      expect(bend).toBeGreaterThan(0.1);
      expect(bend).toBeLessThan(1);
    });
  },
);
