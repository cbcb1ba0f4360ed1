import { printable } from '../terminal.js';

/** Markup that is ours. Any other value that goes into a page is text. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(markupOf).join('');
  // What would reorder or hide the text around it is spelt out.
  return String(content)
    .replace(/\r\n/g, '\n')
    .replace(/[^\n\t]+/g, printable)
    .replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** A template that escapes whatever is put into it. Its own line breaks are there for the source's sake. */
export function markup(pieces: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(pieces.map((piece, i) => piece.replace(/\n\s*/g, '\n') + markupOf(values[i])).join(''));
}

export function clip(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).replace(/\p{Cs}$/u, '')}…`;
}

/** A share of the page's size. Users' text can grow sixfold when it is escaped, so a count of rows is no bound. */
export class Room {
  constructor(private bytes: number) {}

  /** As many of the items as fit, and how many did not. */
  fill<Item>(items: readonly Item[], show: (item: Item) => Html): { shown: Html[]; left: number } {
    const shown: Html[] = [];
    for (const item of items) {
      const html = show(item);
      const size = Buffer.byteLength(html.markup);
      if (size > this.bytes) break;
      this.bytes -= size;
      shown.push(html);
    }
    return { shown, left: items.length - shown.length };
  }
}
