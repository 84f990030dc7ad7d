// The outline of a text, and the parts of it that fold.
import type { Model } from '../compilation';
import { span, type TextRange } from '../diagnostics';
import { excerpt } from '../syntax/spacing';
import { bracketStep, CloseBlock, is, OpenBlock, type Token } from '../syntax/tokens';
import type { SettingNode, Statement } from '../syntax/tree';
import { describeValue, writtenValue } from './descriptions';

export interface OutlineEntry {
  kind: Exclude<Statement['kind'], 'unreadable'> | 'function' | 'setting';
  name: string;
  detail: string;
  range: TextRange;
  /** What to select on a jump to it. */
  head: TextRange;
  children: OutlineEntry[];
}

const MAX_LABEL_LENGTH = 60;

function label({ tree }: Model, range: TextRange): string {
  const text = excerpt(tree.tokens, range);
  return text.length > MAX_LABEL_LENGTH ? `${text.slice(0, MAX_LABEL_LENGTH)}…` : text;
}

export function outlineOf(model: Model): OutlineEntry[] {
  return model.tree.statements.flatMap((statement): OutlineEntry[] => {
    if (statement.kind === 'unreadable') return [];
    const block = 'block' in statement ? statement.block : undefined;
    const children = block?.settings.map((setting) => settingEntry(model, setting)) ?? [];
    const entry = { kind: statement.kind, range: span(statement), children };
    if ((statement.kind === 'let' || statement.kind === 'report') && statement.name) {
      const kind = statement.kind === 'let' && statement.parameters ? 'function' : statement.kind;
      return [
        {
          ...entry,
          kind,
          name: statement.name.text,
          detail: valueDetail(model, statement),
          head: span(statement.name),
        },
      ];
    }
    const name = label(model, { start: statement.start, end: block?.start ?? statement.end });
    return [{ ...entry, name: name || statement.kind, detail: '', head: statement.keyword }];
  });
}

function valueDetail({ context }: Model, statement: Statement): string {
  const definition = context?.subject.names.definitionOf(statement);
  const value = definition && context?.values.get(definition);
  return context && value ? (writtenValue(context, value) ?? describeValue(context, value)) : '';
}

function settingEntry(model: Model, setting: SettingNode): OutlineEntry {
  const { name, value, options } = setting;
  const detail = value && value.kind !== 'broken' ? label(model, value) : '';
  const children = options?.settings.map((option) => settingEntry(model, option)) ?? [];
  return {
    kind: 'setting',
    name: name.text,
    detail,
    range: span(setting),
    head: span(name),
    children,
  };
}

export interface Fold extends TextRange {
  isComment: boolean;
}

/** A closing bracket on a line of its own stays in sight. Some of the ranges may be one line. */
export function foldsOf({ tree }: Model): Fold[] {
  const { text, tokens, comments, statements } = tree;
  const folds: Fold[] = [];
  const open: Token[] = [];
  const closed = new Set<number>();
  tokens.forEach((token, index) => {
    if (bracketStep(token) > 0 || is(token, OpenBlock)) open.push(token);
    const opener = (bracketStep(token) < 0 || is(token, CloseBlock)) && open.pop();
    if (!opener) return;
    folds.push({ ...span(opener, token.startsLine ? tokens[index - 1] : token), isComment: false });
    if (token.startsLine) closed.add(token.end);
  });
  for (const statement of statements) {
    if (!closed.has(statement.end)) folds.push({ ...span(statement), isComment: false });
  }

  let run: Fold | undefined;
  for (const comment of comments.filter(({ startsLine }) => startsLine)) {
    if (run && /^(\r\n?|\n)[ \t]*$/.test(text.slice(run.end, comment.start))) run.end = comment.end;
    else folds.push((run = { ...span(comment), isComment: true }));
  }
  return folds.sort((a, b) => a.start - b.start);
}
