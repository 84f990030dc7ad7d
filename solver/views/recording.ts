// Keeps what a run leaves behind, and answers questions about it.
import { fieldsOf, potentialOf } from '../drawing/fields';
import type { Mesh } from '../mesh/mesh';
import type { Body } from '../meshing/body';
import type { Problem } from '../problem/problem';
import {
  ERROR_FIELD,
  type Box,
  type Subject,
  type Surface,
  type ViewOf,
  type ViewRequest,
  type Views,
} from '../problem/views';
import type { Solution } from '../results/solution';
import type { ShellSolution } from '../shells/reading/solution';
import type { ShellSpace } from '../shells/assembly/space';
import { levelLines } from './field-lines';
import { legendOf } from './legend';
import { barOf, curveProfile } from './line';
import { profileOf } from './profile';
import { VALUE, type FieldSampler, type Sampler } from './sampler';
import {
  bodyScene,
  bodySnapshot,
  shellScene,
  shellSnapshot,
  type Scene,
  type Snapshot,
} from './scenes';
import type { Skin } from './skin';
import { surfaceOf } from './surface';

/** There is nothing to show, for a reason that the user should hear. */
export class NoView extends Error {}

export class Recording {
  private scene?: Scene;
  /** One for each step, unless it has been dropped. */
  private readonly solutions: (Snapshot | undefined)[] = [];
  /** That of the mesh that was drawn last. */
  private skin?: Skin;

  constructor(private readonly problem: Problem) {}

  meshed(body: Body): void {
    this.scene = bodyScene(this.problem, body);
  }

  solved(solution: Solution): void {
    this.solutions.push(bodySnapshot(solution));
  }

  shellMeshed(space: ShellSpace): void {
    this.scene = shellScene(space);
  }

  shellSolved(solution: ShellSolution): void {
    this.solutions.push(shellSnapshot(solution));
  }

  /** About the memory that the solutions take. */
  get bytes(): number {
    return this.solutions.reduce((sum, solution) => sum + (solution?.bytes ?? 0), 0);
  }

  /** Drops the latest solution but the last, which is the largest, or else that too if it may. Says whether it did. */
  dropSolution(mayDropLast: boolean): boolean {
    const earlier = this.solutions.slice(0, -1).findLastIndex((solution) => solution);
    const step = earlier >= 0 || !mayDropLast ? earlier : this.solutions.length - 1;
    if (!this.solutions[step]) return false;
    this.solutions[step] = this.skin = undefined;
    return true;
  }

  view<Request extends ViewRequest>(request: Request): ViewOf<Request> {
    if (!this.scene) throw new NoView('There is no picture, since the body could not be meshed.');
    return this.answer(request, this.scene) as ViewOf<Request>;
  }

  private answer(request: ViewRequest, scene: Scene): Views[keyof Views] {
    const { bounds } = scene;
    const skin = ({ mesh }: { mesh: Mesh }): Skin =>
      this.skin?.mesh === mesh ? this.skin : (this.skin = scene.skinOf(mesh));
    const draw = <View>(subject: Subject | undefined, work: (sampler: Sampler) => View): View =>
      subject ? this.read(subject, work) : scene.withFirstMesh(work);

    const isLine = this.problem.dimension === 1;
    const surface = (subject?: Subject, window?: Box): Surface =>
      draw(subject, (sampler) =>
        isLine ? barOf(sampler, bounds, window) : surfaceOf(skin(sampler), sampler, bounds, window),
      );

    switch (request.kind) {
      case 'model':
        return scene.model(surface);
      case 'surface':
        return this.withFieldLines(request.subject, (subject) => surface(subject, request.window));
      case 'section':
        return draw(request.subject, (sampler) =>
          scene.section(skin(sampler), sampler, request.plane),
        );
      case 'legend':
        return this.read(request.subject, legendOf);
      case 'probe':
        return this.read(request.subject, (sampler) => sampler.atPoints([request.point])[VALUE][0]);
      case 'profile':
        return this.read(request.subject, (sampler) =>
          isLine
            ? curveProfile(sampler, bounds, request.path)
            : profileOf(skin(sampler), sampler, request.path),
        );
    }
  }

  private withFieldLines(
    subject: Subject | undefined,
    draw: (subject?: Subject) => Surface,
  ): Surface {
    const surface = draw(subject);
    const field = potentialOf(this.problem);
    if (!subject || !field || subject.field === ERROR_FIELD) return surface;
    const potential = { step: subject.step, field };
    const [low, high] = this.read(potential, (sampler) =>
      (['min', 'max'] as const).map((kind) => sampler.extremum(kind).value),
    );
    const ofPotential = subject.field === field ? surface : draw(potential);
    return { ...surface, fieldLines: levelLines(ofPotential, low, high) };
  }

  private read<View>({ step, field: name }: Subject, work: (sampler: FieldSampler) => View): View {
    const solution = this.solutions[step];
    const field = fieldsOf(this.problem).find((field) => field.name === name);
    if (!field) throw new NoView(`There is no field ${name}.`);
    if (solution) return solution.withField(field, work);
    const cause = step < this.solutions.length ? 'was dropped to save memory' : 'is not there';
    throw new NoView(`The solution of step ${step + 1} ${cause}.`);
  }
}
