// Evaluates the lets and reports, each after those that it mentions.
import { COORDINATES } from '../../../../solver/problem/expression';
import { Mistake, touches } from '../../diagnostics';
import type { Statement } from '../../syntax/tree';
import { code } from '../../wording';
import type { Context } from '../context';
import { dependsOn } from '../values/dependence';
import { requireDimension } from '../values/dimensions';
import { evaluate } from '../expressions/evaluate';
import { readsResults, type LetDefinition, type ReportDefinition } from './names';
import { reportValue } from '../statements/results';
import { describe, wrongKind, type Value } from '../values/values';

type Defined = LetDefinition | ReportDefinition;

export class Definitions {
  private readonly visited = new Set<Defined>();
  private readonly circular = new Set<Defined>();

  /** `replaced` holds the values of one case of a sweep. */
  constructor(
    private readonly context: Context,
    private readonly replaced: ReadonlyMap<LetDefinition, Value>,
  ) {}

  defineNeedsOf(statement: Statement): void {
    this.defineAll(this.needsOf(statement));
  }

  defineAll(definitions: Iterable<Defined>): void {
    for (const definition of definitions) if (!this.visited.has(definition)) this.visit(definition);
  }

  private needsOf(statement: Statement): IterableIterator<Defined, undefined> {
    return (this.context.subject.names.dependencies.get(statement) ?? new Set<Defined>()).values();
  }

  /** Depth first with a stack of its own, since a chain of lets may be thousands long. */
  private visit(root: Defined): void {
    const path: { definition: Defined; needs: Iterator<Defined, undefined> }[] = [];
    const onPath = new Set<Defined>();
    const enter = (definition: Defined): void => {
      if (onPath.has(definition)) this.reportCircle([...onPath], definition);
      if (this.visited.has(definition)) return;
      this.visited.add(definition);
      onPath.add(definition);
      path.push({ definition, needs: this.needsOf(definition.statement) });
    };

    enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.needs.next().value;
      if (next) {
        enter(next);
        continue;
      }
      const { definition } = step;
      path.pop();
      onPath.delete(definition);
      if (!this.circular.has(definition))
        this.context.reporter.attempt(() => this.define(definition));
    }
  }

  private reportCircle(path: Defined[], first: Defined): void {
    const circle = path.slice(path.indexOf(first));
    const isKnown = circle.some((definition) => this.circular.has(definition));
    circle.forEach((definition) => this.circular.add(definition));
    if (isKnown) return;

    const names = circle.map(({ name }) => name.text);
    const steps = [...(names.length > 6 ? [...names.slice(0, 5), '…'] : names), names[0]].join(
      ' → ',
    );
    const message =
      circle.length === 1
        ? `${code(names[0])} is defined by itself. A name has one value: give the new value a new name.`
        : `${code(names[0])} is defined by itself: ${steps}. Give one of them a value of its own.`;
    this.context.reporter.error('circular-definition', message, first.name);
  }

  private define(definition: Defined): void {
    const { context } = this;
    if (definition.kind === 'report') {
      context.values.set(definition, reportValue(context, definition.statement));
    } else if (definition.parameters) {
      context.functions.add(definition);
    } else {
      this.refuseCoordinateName(definition);
      const value = this.replaced.get(definition) ?? this.valueOf(definition);
      context.values.set(definition, value);
      this.warnOfHiddenStatistic(definition, value);
    }
  }

  private valueOf({ statement, override, name }: LetDefinition): Value {
    const written = evaluate(this.context, statement.value);
    if (!override) return written;
    return standIn(this.context, evaluate(this.context, override), written, code(name.text));
  }

  /** After `let x = 1`, the selector `x == 0` would quietly take nothing or everything. */
  private refuseCoordinateName({ name }: LetDefinition): void {
    if (!COORDINATES.includes(name.text)) return;
    const { physics, dimension = Math.max(...(physics?.dimensions ?? [2])) } = this.context;
    if (COORDINATES.indexOf(name.text) >= dimension) return;
    const message = `${code(name.text)} is a coordinate. Choose another name, such as ${code(`${name.text}0`)}.`;
    throw new Mistake('shadowed-name', message, name);
  }

  private warnOfHiddenStatistic({ name, occurrences }: LetDefinition, value: Value): void {
    const { names, tree } = this.context.subject;
    if (names.builtins.get(name.text)?.role !== 'statistic') return;
    if (value.kind === 'quantity' && dependsOn(value, 'result', 'field')) return;
    const results = tree.statements.filter(readsResults);
    const use = occurrences.find(({ start }) => results.some((each) => touches(each, start)));
    if (!use) return;
    const message = `${code(name.text)} is your \`let\` here, not the result of the solve that has this name. Rename the \`let\`.`;
    this.context.reporter.warning('shadowed-name', message, use);
  }
}

/** Checks that a value from a sweep or from outside can take the place of the written one. */
export function standIn(context: Context, value: Value, written: Value, subject: string): Value {
  if (
    value.kind !== written.kind ||
    (value.kind === 'quantity' && describe(value) !== describe(written))
  ) {
    throw wrongKind(value, subject, describe(written));
  }
  if (value.kind !== 'quantity' || written.kind !== 'quantity' || !written.dimension) return value;
  requireDimension(context, value, written.dimension, subject);
  const unit = value.dimension || written.unit?.offset !== 0 ? value.unit : written.unit;
  return { ...value, dimension: written.dimension, unit };
}
