import { isNumbered, type Raw } from '../../shared/json/raw.js';
import { options, Plan } from './plan.js';
import { isObject, isText, type Inference, type Place } from './values.js';

/** With no array to show it, numbered keys are a list only if they count from the start. Years and ids do not. */
export function allCountFromStart(values: Raw[]): boolean {
  const filled = values.filter(isObject).filter(({ keys }) => keys.length > 0);
  return (
    values.every(isNumbered) &&
    filled.some(({ keys }) => keys.includes('0')) &&
    filled.every(({ keys }) => keys.every((key) => Number(key) < 10 * keys.length + 10))
  );
}

/** A list, from values of which some are arrays or numbered objects. */
export function planList(values: Raw[], place: Place, inference: Inference): Plan {
  const isList = (value: Raw): boolean => Array.isArray(value) || isNumbered(value);
  const listed = values.flatMap((value) =>
    Array.isArray(value) ? value : isObject(value) && isNumbered(value) ? value.values : [],
  );
  const bare = values.filter((value) => !isList(value));
  // Inside a list, depth is meaning: wrapping would turn a line into a shape.
  if (place.role === 'item' && bare.length > 0) return Plan.of('json').noting('the depth varies');

  const split = separatorOf(bare.filter(isText), listed);
  const pieces = bare.flatMap((value): Raw[] =>
    split && isText(value) ? value.split(split).map((piece) => piece.trim()) : [value],
  );
  const item = inference.plan({
    values: [...listed, ...pieces],
    missing: 0,
    name: place.name,
    role: 'item',
    depth: place.depth + 1,
  });
  return Plan.of('list', item, options({ split })).noting(
    values.some(isObject) && bare.every((value) => !isObject(value)) && 'numbered keys',
  );
}

/** Text is split only where the pieces are the very items that the arrays hold, or numbers beside numbers. */
function separatorOf(texts: string[], items: Raw[]): string | undefined {
  const known = new Set(items.map(String));
  const numeric = items.length > 0 && [...known].every((item) => /^-?\d+$/.test(item));
  return [',', ';', '|'].find((separator) => {
    const joined = texts.filter((text) => text.includes(separator));
    if (joined.length === 0 || [...known].some((item) => item.includes(separator))) return false;
    const pieces = joined.flatMap((text) => text.split(separator).map((piece) => piece.trim()));
    if (numeric)
      return (
        pieces.every((piece) => /^-?\d+$/.test(piece)) &&
        !joined.every((text) => /^\d{1,3}(?:,\d{3})+$/.test(text))
      );
    return pieces.filter((piece) => known.has(piece)).length > 0.75 * pieces.length;
  });
}
