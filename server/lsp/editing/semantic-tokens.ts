// Colours by meaning, which tells a keyword from a name that is spelt like one.
import { SemanticTokensBuilder } from 'vscode-languageserver';
import { mentionsOf, type Mention, type Sense } from '../../language/services/symbols';
import type { Feature } from '../feature';

const TYPES: Record<Sense['kind'], string> = {
  statement: 'keyword',
  connective: 'keyword',
  physics: 'enumMember',
  choice: 'enumMember',
  setting: 'property',
  unit: 'type',
  function: 'function',
  builtin: 'variable',
  let: 'variable',
  report: 'variable',
  parameter: 'parameter',
  material: 'class',
};

const tokenTypes = [...new Set(Object.values(TYPES))];
const tokenModifiers = ['declaration', 'readonly', 'defaultLibrary'];

export const semanticTokens: Feature = ({ connection, documents }) => {
  connection.languages.semanticTokens.on(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    const builder = new SemanticTokensBuilder();
    if (!document) return builder.build();
    for (const mention of mentionsOf(document.compilation.model)) {
      const { sense, start, end } = mention;
      const { line, character } = document.text.positionAt(start);
      const type = sense.kind === 'let' && sense.parameters ? 'function' : TYPES[sense.kind];
      builder.push(line, character, end - start, tokenTypes.indexOf(type), modifiersOf(mention));
    }
    return builder.build();
  });
  return { semanticTokensProvider: { legend: { tokenTypes, tokenModifiers }, full: true } };
};

/** One bit for each of `tokenModifiers`. */
function modifiersOf({ sense, start }: Mention): number {
  const flags = [
    'occurrences' in sense && sense.name.start === start,
    sense.kind === 'let' || sense.kind === 'report',
    sense.kind === 'builtin' || sense.kind === 'function',
  ];
  return flags.reduce((bits, isSet, bit) => bits | (Number(isSet) << bit), 0);
}
