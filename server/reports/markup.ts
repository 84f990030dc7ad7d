// HTML and SVG in which text can never turn into markup.
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (typeof content === 'number') return String(Math.round(100 * content) / 100);
  // XML has no way to write most control characters.
  const printable = (content || '').replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
  return printable.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template whose strings are escaped. Its numbers are places in a drawing, and are rounded. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(contents[index])).join(''));
}
