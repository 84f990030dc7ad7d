// The statements that every problem has, and those that it has at most once.
import { PHYSICS } from '../../../../solver/catalog';
import type { PhysicsDeclaration } from '../../../../solver/problem/settings';
import { BODIES } from '../../../../solver/problem/wording';
import { insertion, Mistake, replacement, span } from '../../diagnostics';
import type { Reporter, TextRange } from '../../diagnostics';
import { lineOf } from '../../lines';
import type { SyntaxTree } from '../../syntax/parse';
import { tokenIndexAt } from '../../syntax/tokens';
import { hasUnreadText, statementsOf, type Statement, type StatementOf } from '../../syntax/tree';
import { code, codeList, unknownWord } from '../../wording';
import { LONE_SLIT } from '../expressions/booleans';
import type { Context } from '../context';
import { evaluate } from '../expressions/evaluate';
import { mismatchedBody } from './shell';
import { wrongKind, type ShapeValue } from '../values/values';

const PHYSICS_NAMES = PHYSICS.map(({ name }) => name);

const MENDS_FOR_TWO = {
  physics: 'A file holds one problem.',
  domain: 'Join the shapes with `+`, or take one from the other with `-`.',
  shell: 'A file holds one shell, with one smooth surface.',
  mesh: 'Put the settings in one block.',
  adapt: 'Put the settings in one block.',
  solver: 'Put the settings in one block.',
  compare: 'Put the preconditioners in one list.',
};

export function checkSingles({ statements, text }: SyntaxTree, reporter: Reporter): void {
  for (const [kind, mend] of Object.entries(MENDS_FOR_TWO)) {
    const [first, ...others] = statements.filter((each) => each.kind === kind && !each.isBroken);
    for (const { keyword } of others) {
      reporter.error(
        'duplicate',
        `Line ${lineOf(text, first.start)} has ${code(kind)} already. ${mend}`,
        keyword,
      );
    }
  }
}

/** The one statement of a kind. One that parses is preferred. */
export function single<Kind extends Statement['kind']>(
  tree: SyntaxTree,
  kind: Kind,
): StatementOf<Kind> | undefined {
  const all = statementsOf(tree.statements, kind);
  return all.find(({ isBroken }) => !isBroken) ?? all.at(0);
}

/** Whether a statement may be missing only because its text cannot be read. */
export function mayBeUnreadable({ statements, tokens }: SyntaxTree, keyword: string): boolean {
  if (statements.some(({ kind }) => kind === 'unreadable')) return true;
  const isSwallowed = ({ start, end }: TextRange): boolean =>
    tokens
      .slice(tokenIndexAt(tokens, start), tokenIndexAt(tokens, end))
      .some(({ image }) => image === keyword);
  return statements.some((each) => hasUnreadText(each) && isSwallowed(each));
}

/** Where to tell of something that the whole file lacks. */
export function headOf(tree: SyntaxTree): TextRange {
  const physics = single(tree, 'physics');
  return physics ? span(physics) : (tree.statements.at(0)?.keyword ?? { start: 0, end: 0 });
}

/** Refuses a body that the physics cannot have. None of the problem's other names would be known. */
export function refusal(tree: SyntaxTree): Mistake | undefined {
  const name = single(tree, 'physics')?.name;
  const physics = PHYSICS.find((each) => each.name === name?.text);
  return physics && mismatchedBody(tree, physics);
}

export function physicsOf(tree: SyntaxTree): PhysicsDeclaration | undefined {
  const statement = single(tree, 'physics');
  const choices = codeList(PHYSICS_NAMES, 'or');
  if (!statement && !mayBeUnreadable(tree, 'physics')) {
    const start = tree.statements.at(0)?.start ?? 0;
    const fixes = PHYSICS_NAMES.map((name) => ({
      title: `Add \`physics ${name}\``,
      edits: [insertion(start, `physics ${name}\n`)],
    }));
    throw new Mistake(
      'missing-statement',
      `Say what to solve: add \`physics\` with ${choices}.`,
      headOf(tree),
      fixes,
    ).rootedIn('physics');
  }
  const word = statement?.name;
  const physics = PHYSICS.find(({ name }) => name === word?.text);
  if (physics || !word) return physics;
  throw unknownWord(
    'unknown-physics',
    word,
    PHYSICS_NAMES,
    `There is no physics ${code(word.text)}.`,
    `Choose ${choices}.`,
  );
}

export function domainOf(
  context: Context,
  statement: StatementOf<'domain'> | undefined,
): ShapeValue | undefined {
  const { physics, subject } = context;
  if (!statement) {
    if (mayBeUnreadable(subject.tree, 'domain') || subject.tree.statements.length === 0)
      return undefined;
    const example =
      physics?.dimensions.includes(2) === false
        ? 'box((0, 0, 0), (1, 1, 1))'
        : 'rectangle((0, 0), (1, 1))';
    const message = `The problem has no body. Add one, such as ${code(`domain ${example}`)}.`;
    throw new Mistake('missing-statement', message, headOf(subject.tree)).rootedIn('domain');
  }

  const body = evaluate(context, statement.shape);
  if (body.kind !== 'shape') {
    const mend =
      body.kind === 'text'
        ? `To import it, write ${code(`file("${body.text}")`)}.`
        : 'Shapes are combined with `+`, `-` and `&`.';
    throw wrongKind(body, 'The domain', 'a shape', mend);
  }
  if (body.isCut) throw new Mistake('invalid-shape', LONE_SLIT, body.node);
  if (!physics || physics.dimensions.includes(body.dimension)) return body;

  // Which of the two is wrong is not known, so neither is held against the other statements.
  context.physics = undefined;
  throw wrongDimension(subject.tree, physics, body);
}

function wrongDimension(
  tree: SyntaxTree,
  physics: PhysicsDeclaration,
  { dimension, node }: ShapeValue,
): Mistake {
  const fitting = PHYSICS.filter(
    ({ fields, dimensions, isShell }) =>
      !isShell && fields[0].name === physics.fields[0].name && dimensions.includes(dimension),
  ).map(({ name }) => name);
  const word = single(tree, 'physics')?.name ?? node;
  const needed = physics.dimensions.map((each) => BODIES[each - 1]).join(' or ');
  const found = ['a line', 'plane', 'a solid'][dimension - 1];
  const mend = fitting.length > 0 ? ` For this body, choose ${codeList(fitting, 'or')}.` : '';
  const message = `${code(physics.name)} needs ${needed}, but this domain is ${found}.${mend}`;
  return new Mistake(
    'wrong-dimension',
    message,
    node,
    fitting.map((name) => replacement(word, name, `Use \`physics ${name}\``)),
  );
}
