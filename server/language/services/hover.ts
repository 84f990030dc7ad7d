import { formatNumber } from '../../../solver/problem/wording';
import type { Context } from '../checker/context';
import type { Definition } from '../checker/names/names';
import { callOf, FUNCTION_FORMS, type BuiltinName } from '../checker/names/vocabulary';
import type { Model } from '../compilation';
import type { TextRange } from '../diagnostics';
import { isDimensionless } from '../units/dimension';
import { siUnit } from '../units/naming';
import { UNIT_DEFINITIONS, type Measure } from '../units/table';
import { capitalised } from '../wording';
import * as descriptions from './descriptions';
import type { Sense } from './symbols';

export interface Help {
  /** In the problem language. It may hold the user's text. */
  code?: string;
  /** In Markdown, and free of the user's text. */
  paragraphs: string[];
  /** The user's comment on a definition, as plain text. */
  comment?: string;
}

const MAX_CODE_LENGTH = 300;

export function helpFor({ context, tree }: Model, sense: Sense): Help | undefined {
  switch (sense.kind) {
    case 'statement': {
      const found = Object.entries(descriptions.STATEMENTS).find(([word]) => word === sense.word);
      return found && { code: found[1].form, paragraphs: [found[1].help] };
    }
    case 'connective': {
      const help = descriptions.CONNECTIVE_HELP[sense.word];
      return help === undefined ? undefined : { paragraphs: [help] };
    }
    case 'function': {
      const forms = FUNCTION_FORMS.filter(({ name }) => name === sense.word);
      return { code: forms.map(callOf).join('\n'), paragraphs: forms.map(({ help }) => help) };
    }
    case 'physics':
      return { code: `physics ${sense.physics.name}`, paragraphs: [sense.physics.help] };
    case 'choice':
      return { code: sense.choice.name, paragraphs: [sense.choice.help] };
    case 'unit':
      return unitHelp(sense.measure);
    case 'setting': {
      const { name, help, type } = sense.setting;
      const takes = descriptions.describeType(type, (pattern) => quotedUnit(context, pattern));
      const rules = [`Takes: ${takes}.`, ...descriptions.describeRules(sense.setting)];
      return { code: name, paragraphs: [help, rules.join(' ')] };
    }
    case 'builtin':
      return builtinHelp(context, sense.builtin);
    default:
      return (
        context && { ...definitionHelp(context, sense), comment: commentOn(tree, sense.statement) }
      );
  }
}

function quotedUnit(context: Context | undefined, pattern: string): string {
  const name = context && descriptions.unitNameOf(context, pattern);
  return name ? `\`${name}\`` : '';
}

function builtinHelp(context: Context | undefined, { name, help, field }: BuiltinName): Help {
  const unit = field && quotedUnit(context, field.unit);
  return { code: name, paragraphs: [unit ? `${help} Its SI unit is ${unit}.` : help] };
}

function unitHelp({ name, scale, offset, dimension }: Measure): Help {
  const si = siUnit(dimension).name;
  const meaning = UNIT_DEFINITIONS.find(({ names }) => names.includes(name))?.meaning;
  const paragraphs = meaning ? [`${capitalised(meaning)}.`] : [];
  if (offset !== 0) {
    paragraphs.push(
      'A temperature, not a difference of two. Inside a compound unit it is a step of its scale.',
    );
    return { code: `0 ${name} = ${formatNumber(offset, 8)} K`, paragraphs };
  }
  const value = `${formatNumber(scale, 8)}${isDimensionless(dimension) ? '' : ` ${si}`}`;
  return { code: name === si ? name : `1 ${name} = ${value}`, paragraphs };
}

function definitionHelp(context: Context, definition: Definition): Help {
  const { kind, name, statement } = definition;
  if (kind === 'parameter')
    return { code: name.text, paragraphs: ['A parameter of this function.'] };
  const value = context.values.get(definition);
  const constant = value && descriptions.writtenValue(context, value);
  if (constant !== undefined && value) {
    const si = descriptions.writtenValue(context, value, true);
    return {
      code: `${kind} ${name.text} = ${constant}`,
      paragraphs: si === constant ? [] : [`In SI units: \`${si}\``],
    };
  }

  const text = context.subject.tree.text.slice(statement.start, statement.end);
  const code = text.length > MAX_CODE_LENGTH ? `${text.slice(0, MAX_CODE_LENGTH)} …` : text;
  const description = value && descriptions.describeValue(context, value).replaceAll('*', '\\*');
  return { code, paragraphs: description ? [`${capitalised(description)}.`] : [] };
}

/** The comment at the end of a statement's line, or else the lines of comment right above it. */
function commentOn({ text, comments }: Model['tree'], statement: TextRange): string | undefined {
  const wording = ({ image }: { image: string }): string => image.replace(/^#+/, '').trim();
  const after = comments.find(({ start }) => start >= statement.end);
  if (after && /^[ \t;]*$/.test(text.slice(statement.end, after.start))) return wording(after);

  const lines: string[] = [];
  let { start } = statement;
  for (const comment of comments.filter(({ end }) => end <= statement.start).reverse()) {
    if (!comment.startsLine || !/^(\r\n?|\n)[ \t]*$/.test(text.slice(comment.end, start))) break;
    lines.unshift(wording(comment));
    start = comment.start;
  }
  return lines.join(' ') || undefined;
}
