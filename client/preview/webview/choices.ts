// What the user has chosen to see. It outlasts edits, solves and a hidden panel.
import type { Camera } from '../../../solver/drawing/camera';
import { DEFAULT_LOOK, type Look } from '../../../solver/drawing/look';
import type { Path } from '../../../solver/problem/views';

export type Tab = 'Convergence' | 'Line' | 'Sweep' | 'Compare';

export interface Choices extends Look {
  /** Absent: the first. */
  sweepCase?: number;
  path?: Path;
  /** A drag in the picture draws the path instead of moving the camera. */
  isDrawingPath: boolean;
  /** Absent: the study's own tab. */
  tab?: Tab;
  showsPlots: boolean;
  /** Absent: the camera keeps the whole body in view. */
  framing?: Pick<Camera, 'target' | 'pixel'>;
}

export const DEFAULT_CHOICES: Choices = { ...DEFAULT_LOOK, isDrawingPath: false, showsPlots: true };

export type Choose = (change: Partial<Choices>) => void;

/** The choices that make sense for any problem. */
export function generalChoices(choices: Choices): Choices {
  const { showsMesh, showsMarkers, showsPlots, colours } = choices;
  const general = { showsMesh, showsMarkers, showsPlots };
  return {
    ...DEFAULT_CHOICES,
    ...general,
    colours: { map: colours.map, hasBands: colours.hasBands },
  };
}
