// What a message adds where some option of the feed would read the text.

export const PYTHON_HINT = "If Python printed this, give the feed `dialects: ['python']`.";
export const NUMBER_KEY_HINT = "The feed's `dialects: ['javascript']` or `['python']` reads numbers as keys.";
export const HOLE_HINT = "The feed's `dialects: ['javascript']` reads a hole in a list as null.";
export const LINE_BREAK_HINT = "If text can hold line breaks, give the feed `tolerate: ['line-breaks']`.";
export const LEADING_ZERO_HINT = "To read such digits as text, give the feed `tolerate: ['leading-zeros']`.";

function hinted(names: string, hint: string): [string, string][] {
  return names.split(' ').map((name) => [name, hint]);
}

/** By the word that stands where a value should. */
export const WORD_HINTS = new Map([
  ...hinted('undefined', "The feed's `dialects: ['javascript']` reads it as null."),
  ...hinted('Date', "The feed's `dialects: ['javascript']` reads it as a time."),
  ...hinted(
    'ObjectId ISODate NumberLong NumberInt NumberDecimal',
    "The feed's `dialects: ['mongo']` reads MongoDB's shell notation.",
  ),
  ...hinted('True False None nan inf Decimal', PYTHON_HINT),
]);

/** The remedy for text that starts as JSON's `{"` or `[{` does in base64, or as gzip does. */
export function base64Hint(value: unknown): string | undefined {
  return typeof value === 'string' && /^(?:eyJ|ewo|W3s|H4sI)[\w+/-]{4}/.test(value)
    ? 'If that is JSON in base64, put the converter inside c.base64().'
    : undefined;
}
