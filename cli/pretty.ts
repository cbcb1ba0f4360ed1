const WIDTH = 80;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^"[\]{}:,\s]+/g;

/**
 * Indents JSON, keeping a list or object on one line where it fits. It works on the text, so numbers
 * keep their digits and keys their order.
 */
export function pretty(json: string): string {
  const tokens = json.match(TOKEN) ?? [];
  const lines: string[] = [];
  let line = '';
  let depth = 0;
  const breakLine = (): void => {
    lines.push(line);
    line = '  '.repeat(depth);
  };
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]!;
    if (token === '{' || token === '[') {
      const short = oneLine(tokens, i, WIDTH - line.length - 1);
      line += short?.text ?? token;
      if (short) {
        i = short.last;
        continue;
      }
      depth++;
      breakLine();
    } else if (token === '}' || token === ']') {
      depth--;
      breakLine();
      line += token;
    } else {
      line += token === ':' ? ': ' : token;
      if (token === ',') breakLine();
    }
  }
  return [...lines, line].join('\n');
}

/** The list or object that opens at `first`, if it is empty or fits in `room`. */
function oneLine(tokens: string[], first: number, room: number): { text: string; last: number } | undefined {
  let text = '';
  let depth = 0;
  for (let i = first; i <= first + 1 || text.length <= room; i++) {
    const token = tokens[i]!;
    const spaced = token === ',' || token === ':' || (token === '{' && tokens[i + 1] !== '}');
    text += token === '}' && tokens[i - 1] !== '{' ? ' }' : spaced ? `${token} ` : token;
    if (token === '{' || token === '[') depth++;
    else if ((token === '}' || token === ']') && --depth === 0)
      return text.length <= Math.max(room, 2) ? { text, last: i } : undefined;
  }
  return undefined;
}
