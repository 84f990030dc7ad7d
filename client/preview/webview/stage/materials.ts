// The shaders. They work in the camera's pixels, so the view is an object's matrix.
import {
  DoubleSide,
  GreaterDepth,
  LessEqualDepth,
  ShaderMaterial,
  Vector3,
  type Texture,
} from 'three';
import { parseColour } from '../../../../solver/drawing/colours';
import { HIDDEN_OPACITY } from '../../../../solver/drawing/hidden-glyphs';
import { AMBIENT, LIGHT } from '../../../../solver/drawing/picture';
import { HIGHLIGHT_COLOUR } from '../theme';

function colourVector(colour: string): Vector3 {
  return new Vector3(...parseColour(colour)).divideScalar(255);
}

const PROJECT = 'gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);';

const SURFACE_VERTEX = `
  attribute float shade, height, marked;
  varying float vShade, vHeight, vMarked;
  varying vec3 vNormal;
  void main() {
    vShade = shade;
    vHeight = height;
    vMarked = marked;
    vNormal = normalMatrix * normal;
    ${PROJECT}
  }`;

const SURFACE_INPUTS = `
  varying float vShade, vHeight, vMarked;
  varying vec3 vNormal;
  uniform vec3 highlight;`;

/** The field or the materials. What is marked is hatched, so that its colours still show. */
export function surfaceMaterial(table: Texture, isLit: boolean): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: {
      table: { value: table },
      light: { value: new Vector3(...LIGHT) },
      ambient: { value: AMBIENT },
      highlight: { value: colourVector(HIGHLIGHT_COLOUR) },
      hatch: { value: 9 * devicePixelRatio },
    },
    defines: { IS_LIT: isLit },
    vertexShader: SURFACE_VERTEX,
    fragmentShader: `${SURFACE_INPUTS}
      uniform sampler2D table;
      uniform vec3 light;
      uniform float ambient, hatch;
      void main() {
        if (vHeight > 0.0) discard;
        vec3 colour = texture2D(table, vec2(vShade, 0.5)).rgb;
        float stripe = step(0.72, fract((gl_FragCoord.x + gl_FragCoord.y) / hatch));
        colour = mix(colour, highlight, step(0.5, vMarked) * (0.2 + 0.6 * stripe));
        #ifdef IS_LIT
          colour *= mix(ambient, 1.0, abs(dot(normalize(vNormal), light)));
        #endif
        gl_FragColor = vec4(colour, 1.0);
      }`,
    side: DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 4,
  });
}

/** Lets marked faces shine through what hides them. */
export function glowMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { highlight: { value: colourVector(HIGHLIGHT_COLOUR) } },
    vertexShader: SURFACE_VERTEX,
    fragmentShader: `${SURFACE_INPUTS}
      void main() {
        if (vHeight > 0.0 || vMarked < 0.5) discard;
        gl_FragColor = vec4(highlight, 0.25);
      }`,
    side: DoubleSide,
    transparent: true,
    depthTest: false,
  });
}

export function meshLineMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { opacity: { value: Math.min(0.6, 0.32 * devicePixelRatio) } },
    vertexShader: `
      attribute float height;
      varying float vHeight;
      void main() {
        vHeight = height;
        ${PROJECT}
      }`,
    fragmentShader: `
      uniform float opacity;
      varying float vHeight;
      void main() {
        if (vHeight > 0.0) discard;
        gl_FragColor = vec4(0.0, 0.0, 0.0, opacity);
      }`,
    transparent: true,
    depthWrite: false,
  });
}

/** Where a sketch shows: where the body hides it, where it does not, or both. */
export const SKETCH_PLACES = ['hidden', 'visible', 'everywhere'] as const;

export type SketchPlace = (typeof SKETCH_PLACES)[number];

export function sketchMaterial(place: SketchPlace): ShaderMaterial {
  const isHidden = place === 'hidden';
  return new ShaderMaterial({
    uniforms: { opacity: { value: isHidden ? HIDDEN_OPACITY : 1 } },
    vertexShader: `
      attribute vec3 tint;
      varying vec3 vTint;
      void main() {
        vTint = tint / 255.0;
        ${PROJECT}
      }`,
    fragmentShader: `
      uniform float opacity;
      varying vec3 vTint;
      void main() {
        gl_FragColor = vec4(vTint, opacity);
      }`,
    side: DoubleSide,
    // Also if it is opaque, so that it is drawn after the mesh lines.
    transparent: true,
    depthTest: place !== 'everywhere',
    depthFunc: isHidden ? GreaterDepth : LessEqualDepth,
    depthWrite: !isHidden,
  });
}
