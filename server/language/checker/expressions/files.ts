// `file("part.msh", unit = mm)`
import { Mistake } from '../../diagnostics';
import { resolveName, whyOutOfReach } from '../../paths';
import type { Token } from '../../syntax/tokens';
import { isSame, LENGTH } from '../../units/dimension';
import { usualUnits } from '../../units/naming';
import { measureOf, type Measure } from '../../units/table';
import { code, unknownWord } from '../../wording';
import { taking, type Call } from './calls';
import { requireUnitsInUse } from '../values/dimensions';
import { wrongKind, type ShapeValue } from '../values/values';

export const file = taking(1, (call): ShapeValue => {
  const { context, node } = call;
  const [name] = call.operands;
  if (name.kind !== 'text') throw wrongKind(name, 'The name of a file', 'a text in double quotes');
  const unit = unitOption(call);
  const absolute = reading(call, name.text, () =>
    resolveName(context.subject.options.folder, name.text),
  );
  const dimension = dimensionOf(call, absolute, name.text);
  const shape = {
    kind: 'file' as const,
    path: absolute,
    scale: unit?.scale ?? 1,
    ...(unit && { hasUnit: true }),
    source: context.sourceOf(node),
  };
  return { kind: 'shape', node, shape, dimension, isCut: false, parts: 1, unit };
});

function unitOption({ context, node }: Call): Measure | undefined {
  const [option, second] = node.options;
  if (!option) return undefined;
  if (option.name.text !== 'unit') {
    const cause = `\`file\` has no option ${code(option.name.text)}.`;
    throw unknownWord(
      'wrong-arguments',
      option.name,
      ['unit'],
      cause,
      'Its only option is `unit`.',
    );
  }
  if (second) throw new Mistake('wrong-arguments', '`file` takes one option, `unit`.', second.name);

  const word = { ...option.value, text: context.textOf(option.value) };
  const measure = measureOf(word.text);
  if (!measure || !isSame(measure.dimension, LENGTH)) {
    const lengths = usualUnits(LENGTH).map(({ name }) => name);
    const cause = `${code(word.text)} is not a unit of length.`;
    const mend = 'Write one such as `mm` or `inch`, without a number or quotes.';
    throw unknownWord(measure ? 'unit-mismatch' : 'unknown-unit', word, lengths, cause, mend);
  }
  requireUnitsInUse(context, word, measure);
  return measure;
}

/** Tells a failure of `work` at the name of the file. */
function reading<Result>({ node }: Call, name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const message = `Cannot read ${code(name)}: ${(error as Error).message}${whyOutOfReach(name)}`;
    throw new Mistake('unreadable-file', message, node.operands[0]);
  }
}

function dimensionOf(call: Call, absolute: string, name: string): number {
  const { context } = call;
  const { files, options, tree } = context.subject;
  if (files.get(absolute) === undefined) {
    // Listed even if it is missing, so that the editor notices when it appears.
    files.set(absolute, undefined);
    const dimension = reading(call, name, () => options.fileDimension?.(absolute));
    files.set(absolute, dimension);
  }

  const allowed = context.physics?.dimensions;
  if (allowed?.length === 1) return allowed[0];
  return files.get(absolute) ?? likelyDimension(tree.tokens);
}

/** For a file with a fault, which the solver will explain: a text about a solid speaks of z. */
function likelyDimension(tokens: Token[]): number {
  const commas: number[] = [];
  const isSolid = tokens.some(({ image }) => {
    if (image === '(') commas.push(0);
    if (image === ',' && commas.length > 0) commas[commas.length - 1]++;
    return image === 'z' || (image === ')' && commas.pop() === 2);
  });
  return isSolid ? 3 : 2;
}
