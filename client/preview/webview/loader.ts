// Fetches all that a picture needs, so that it can replace the last one at a stroke.
import { fetchScenery, type Look } from '../../../solver/drawing/look';
import type { Scenery } from '../../../solver/drawing/picture';
import type { Path, Profile, Viewer, ViewRequest } from '../../../solver/problem/views';
import { askView } from './host';
import type { Target } from './target';

export interface Loaded extends Scenery {
  run: number;
  profile?: Profile;
}

export class Loader {
  /** The answers that make up the last picture, by their requests. */
  private answers = new Map<string, Promise<unknown>>();

  async load({ run, step }: Target, look: Look, path?: Path): Promise<Loaded> {
    const used = new Map<string, Promise<unknown>>();
    const ask = ((request: ViewRequest) => {
      const key = JSON.stringify([run, request]);
      const answer = this.answers.get(key) ?? askView(run, request);
      used.set(key, answer);
      return answer;
    }) as Viewer;

    const scenery = await fetchScenery(ask, step, look);
    const { subject } = scenery;
    const profile = subject && path && (await ask({ kind: 'profile', subject, path }));
    this.answers = used;
    return { ...scenery, run, profile };
  }
}
