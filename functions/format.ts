/** The version of everything that the pipeline queues for itself or keeps in the state bucket. */
export const FORMAT = 1;

export interface Formatted {
  format: typeof FORMAT;
}

/** Unlike those of `JSON.parse`, its errors never quote the text, so they are safe to log. */
export function parseObject(text: string, what: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error(`${what} is not JSON.`);
  }
  if (typeof value !== 'object' || value === null) throw new Error(`${what} is not a JSON object.`);
  return value;
}

/** Takes the pipeline's own writing on trust, once it is known to be of a format that this code reads. */
export function checkFormat<T extends Formatted>(value: object, what: string): T {
  if ('format' in value && value.format === FORMAT) return value as T;
  throw new Error(
    `${what} is not in format ${FORMAT}: a newer version of oneshape wrote it, or something else did.`,
  );
}

export function parseFormatted<T extends Formatted>(text: string, what: string): T {
  return checkFormat(parseObject(text, what), what);
}
