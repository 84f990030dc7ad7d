// Draws a picture with three.js.
import { BufferAttribute, BufferGeometry, DataTexture, Group, LineSegments, Mesh } from 'three';
import { OrthographicCamera, Scene, WebGLRenderer } from 'three';
import { axesOf, projection, type Camera, type Viewport } from '../../../../solver/drawing/camera';
import { TABLE_SIZE } from '../../../../solver/drawing/colours';
import { heightsOf, type Layer, type Picture } from '../../../../solver/drawing/picture';
import type { Sketch } from '../../../../solver/drawing/sketch';
import { centreOf, diagonalOf, times } from '../../../../solver/drawing/space';
import type { Part } from '../../../../solver/problem/views';
import { glowMaterial, meshLineMaterial, sketchMaterial, surfaceMaterial } from './materials';
import { SKETCH_PLACES, type SketchPlace } from './materials';

interface DrawnLayer {
  layer: Layer;
  group: Group;
  faces: Mesh;
  glow: Mesh;
  lines: LineSegments;
}

export interface Frame {
  camera: Camera;
  viewport: Viewport;
  showsMesh: boolean;
  sketches: Record<SketchPlace, Sketch>;
}

export class Renderer {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly table = new DataTexture(new Uint8Array(4 * TABLE_SIZE), TABLE_SIZE, 1);
  private readonly materials = {
    flat: surfaceMaterial(this.table, false),
    lit: surfaceMaterial(this.table, true),
    glow: glowMaterial(),
    lines: meshLineMaterial(),
  };
  private readonly sketches = SKETCH_PLACES.map(
    (place) => new Mesh(new BufferGeometry(), sketchMaterial(place)),
  );
  private layers: DrawnLayer[] = [];
  private picture?: Picture;
  private marked?: Part;
  private size = '';

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.sketches.forEach((sketch, index) => {
      Object.assign(sketch, { renderOrder: 2 + index, frustumCulled: false });
      this.scene.add(sketch);
    });
  }

  setPicture(picture: Picture): void {
    if (picture === this.picture) return;
    for (const { group, faces, lines } of this.layers) {
      this.scene.remove(group);
      faces.geometry.dispose();
      lines.geometry.dispose();
    }
    this.picture = picture;
    this.marked = undefined;
    this.table.image.data = picture.table;
    this.table.needsUpdate = true;
    this.layers = picture.layers.map((layer) => this.addLayer(layer, picture));
  }

  /** Hatches the regions and faces that a part takes. */
  mark(part: Part | undefined): void {
    if (part === this.marked) return;
    this.marked = part;
    const [regions, patches] = [new Set(part?.regions), new Set(part?.patches)];
    for (const { layer, faces, glow } of this.layers) {
      const marks = faces.geometry.getAttribute('marked');
      layer.surface.regions.forEach((region, point) => {
        marks.setX(point, Number(regions.has(region) || patches.has(layer.surface.patches[point])));
      });
      marks.needsUpdate = true;
      glow.visible = part !== undefined && this.picture?.model.dimension === 3;
    }
  }

  draw({ camera, viewport, showsMesh, sketches }: Frame): void {
    this.resize(viewport);
    const [right, up, towards] = axesOf(camera).map((axis) => times(axis, 1 / camera.pixel));
    for (const { layer, group, lines } of this.layers) {
      const [x, y, depth] = projection(camera)(layer.surface.origin);
      group.matrix.set(...right, x, ...up, y, ...towards, depth, 0, 0, 0, 1);
      group.matrixWorldNeedsUpdate = true;
      lines.visible = showsMesh;
    }
    SKETCH_PLACES.forEach((place, index) => {
      const { corners, colours } = sketches[place];
      this.sketches[index].geometry.dispose();
      this.sketches[index].geometry = new BufferGeometry()
        .setAttribute('position', new BufferAttribute(new Float32Array(corners), 3))
        .setAttribute('tint', new BufferAttribute(new Float32Array(colours), 3));
    });
    const [x, y] = [viewport.width / 2, viewport.height / 2];
    const depth = this.depthNeeded(camera);
    this.renderer.render(this.scene, new OrthographicCamera(-x, x, y, -y, -depth, depth));
  }

  /** Setting a canvas's size clears it and is slow, even if the size is the same. */
  private resize({ width, height }: Viewport): void {
    const size = `${width} ${height} ${devicePixelRatio}`;
    if (size !== this.size) this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.size = size;
  }

  private depthNeeded(camera: Camera): number {
    const model = this.picture?.model;
    if (model?.dimension !== 3) return 100;
    const [, , centre] = projection(camera)(centreOf(model.bounds));
    return 100 + Math.abs(centre) + (4 * diagonalOf(model.bounds)) / camera.pixel;
  }

  private addLayer(layer: Layer, { model, plane }: Picture): DrawnLayer {
    const position = new BufferAttribute(layer.placed, 3);
    const height = new BufferAttribute(heightsOf(layer, model), 1);
    const geometry = (indices: Uint32Array): BufferGeometry =>
      new BufferGeometry()
        .setAttribute('position', position)
        .setAttribute('height', height)
        .setIndex(new BufferAttribute(indices, 1));

    const triangles = geometry(layer.surface.triangles)
      .setAttribute('shade', new BufferAttribute(layer.shades, 1))
      .setAttribute('marked', new BufferAttribute(new Float32Array(layer.shades.length), 1));
    const isSolid = model.dimension === 3;
    const isSection = plane !== undefined && layer.plane === undefined;
    if (isSection) {
      // Its triangles face either way, so their normals would cancel.
      const normals = layer.placed.map((_, index) => plane.normal[index % 3]);
      triangles.setAttribute('normal', new BufferAttribute(normals, 3));
    } else if (isSolid) {
      triangles.computeVertexNormals();
    }

    const faces = new Mesh(triangles, isSolid ? this.materials.lit : this.materials.flat);
    const glow = Object.assign(new Mesh(triangles, this.materials.glow), { visible: false });
    const lines = new LineSegments(geometry(layer.surface.meshLines), this.materials.lines);
    const group = Object.assign(new Group(), { matrixAutoUpdate: false }).add(faces, glow, lines);
    group.children.forEach((child) => (child.frustumCulled = false));
    this.scene.add(group);
    return { layer, group, faces, glow, lines };
  }
}
