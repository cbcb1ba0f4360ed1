import { isNumber, isNumbered, type Raw } from '../../../shared/json/raw.js';
import { options, Plan } from './plan.js';
import { countsFrom, isObject, isText, type Inference, type Place } from './values.js';

/** How many lists it takes to believe that all the values of a map are lists. */
const LIST_EVIDENCE = 3;

/** With no array to show it, numbered keys are a list only if they count from 0. */
export function allCountFromStart(values: Raw[]): boolean {
  return (
    values.every((value) => isObject(value) && countsFrom(value, 0)) &&
    values.some((value) => isObject(value) && value.keys.length > 0)
  );
}

/** A list, from values of which some are arrays or numbered objects. */
export function planList(values: Raw[], place: Place, inference: Inference): Plan {
  const isList = (value: Raw): boolean => Array.isArray(value) || isNumbered(value);
  const itemsOf = (all: Raw[]): Plan =>
    inference.plan({ ...place, values: all, missing: 0, role: 'item', depth: place.depth + 1 });
  const listed = values.flatMap((value) =>
    Array.isArray(value) ? value : isObject(value) && isNumbered(value) ? value.values : [],
  );
  const bare = values.filter((value) => !isList(value));
  // Inside a list, depth is meaning: wrapping would turn a line into a shape.
  if (place.role === 'item' && bare.length > 0) return Plan.of('json').noting('the depth varies');
  if (place.role === 'member' && bare.length > 0 && values.length - bare.length < LIST_EVIDENCE)
    return Plan.of('json').noting('if each value is one or many, use c.list()');
  if (listed.length === 0 && bare.length > 0)
    return Plan.of('json').noting('if an empty list means none of these, use c.list()');
  const numbered = values.filter(isObject).filter(isNumbered);
  if (!numbered.every((object) => countsFrom(object, 0) || countsFrom(object, 1))) {
    return Plan.of('map', itemsOf(listed), options({ arrays: 'positions' })).noting(
      'numbered keys that are not positions: if only their order matters, use c.list()',
    );
  }

  const split = separatorOf(bare.filter(isText), listed);
  const pieces = bare.flatMap((value): Raw[] =>
    split && isText(value) ? value.split(split).map((piece) => piece.trim()) : [value],
  );
  return Plan.of('list', itemsOf([...listed, ...pieces]), options({ split })).noting(
    numbered.length > 0 && 'numbered keys',
    hintFor(values),
  );
}

/** What lists of one length may stand for. */
function hintFor(values: Raw[]): string | undefined {
  const all = (test: (items: Raw[]) => boolean): boolean =>
    values.every((value) => Array.isArray(value) && test(value));
  if (all((items) => /^(?:19|20)\d\d,(?:[1-9]|1[0-2]),\d\d?(?:,\d+){0,4}$/.test(items.join())))
    return 'if these are year, month, day and so on, use c.date() or c.timestamp({ zone })';
  const length = Array.isArray(values[0]) ? values[0].length : 0;
  return all((items) => items.length === length && items.some(isText) && items.some(isNumber))
    ? "if each position is a field, use c.object(fields, { arrays: 'positions' })"
    : undefined;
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
