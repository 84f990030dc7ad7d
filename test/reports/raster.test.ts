import { expect, test } from 'vitest';
import { Raster } from '../../server/reports/raster';
import { fitted, homeDirection } from '../../solver/drawing/camera';
import { hiddenGlyphsOf } from '../../solver/drawing/hidden-glyphs';
import { composePicture } from '../../solver/drawing/picture';
import { recorded } from '../views/recorded';

const VIEWPORT = { width: 160, height: 160 };
const MARGINS = { left: 0, right: 0, top: 0, bottom: 0 };

/** How many colour values of a cube's picture change when the hidden glyphs are drawn. */
function shiningThrough(face) {
  const text = `physics diffusion
    domain box((0, 0, 0), (1, 1, 1))
    material a { conductivity = 1; absorption = 1 }
    on ${face} { flux = 1 }
    mesh { cells = 2 }`;
  const { view } = recorded(text, 'inspect');
  const picture = composePicture({
    model: view({ kind: 'model' }),
    surface: view({ kind: 'surface' }),
  });
  const camera = fitted(homeDirection(3), picture.model.bounds, VIEWPORT, MARGINS);
  const raster = new Raster(VIEWPORT, 1);
  raster.drawBody(picture, camera);
  const before = raster.image().pixels;
  raster.drawHidden(hiddenGlyphsOf(picture, camera), 0.5);
  return raster.image().pixels.filter((value, index) => value !== before[index]).length;
}

test('a load on the far side of a solid shines through, and one in sight is not drawn twice', () => {
  expect(shiningThrough('z == 0')).toBeGreaterThan(300);
  expect(shiningThrough('z == 1')).toBe(0);
});
