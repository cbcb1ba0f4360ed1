import { dialectHint } from '../core/dialect-hint.js';
import type { Tracker } from '../core/tracker.js';
import { quote, RawObject } from '../json/raw.js';
import { editDistance } from '../option-checks.js';
import { extendPath } from '../path.js';
import { looseKey, Matches } from './key-index.js';
import type { Route } from './path-tree.js';
import { isSpokenFor, type Visit } from './visit.js';

/** Every record of a drop may lack the field, so the search is short. */
const MOST_KEYS = 300;
const LONGEST_KEY = 60;

/** What would help where a required field is missing, if the object shows that it is not simply absent. */
export function missingHint(
  { routes }: { routes: readonly (Route | undefined)[] },
  { object }: Visit,
  tracker: Tracker,
): string | undefined {
  for (const route of routes) {
    const path = route && nearPath(route, object, (key) => !isSpokenFor(object, key, tracker));
    if (path) return `Did you mean ${quote(path)}? If that is the same field, add it to the field's .from().`;
  }
  return dialectHint(object, tracker.rules);
}

/** A route's path, with the first key that is missing replaced by one that looks like it and that no field names. */
export function nearPath(start: Route, top: RawObject, isFree: (key: string) => boolean): string | undefined {
  let path = '';
  let near: string | undefined;
  let object = top;
  for (let route: Route | undefined = start; route; route = route.next?.route) {
    const { index, slot, next } = route;
    if (next && !next.byKey) return undefined;
    let key = index.names[slot]!;
    const found = near === undefined ? index.match(object)[slot] : null;
    if (found === undefined) {
      const others = (index.unmatched ?? []).slice(0, MOST_KEYS).map((i) => object.keys[i]!);
      near = nearKey(key, object === top ? others.filter(isFree) : others);
      if (near === undefined) return undefined;
      key = near;
    } else if (near === undefined) {
      const value = found instanceof Matches ? found.values[0] : found;
      if (!(value instanceof RawObject)) return undefined;
      object = value;
    }
    path = extendPath(path, key);
  }
  return near === undefined ? undefined : path;
}

/** The key that is the likeliest misspelling of a name. Keys that differ in their digits, as `line1` and `line2` do, are no such thing. */
export function nearKey(name: string, keys: readonly string[]): string | undefined {
  const wanted = looseKey(name);
  if (wanted.length > LONGEST_KEY) return undefined;
  const digits = wanted.replace(/\D/g, '');
  let allowed = wanted.length < 3 ? 0 : wanted.length < 6 ? 1 : 2;
  let best: string | undefined;
  for (const key of keys) {
    const loose = key.length > 2 * LONGEST_KEY ? '' : looseKey(key);
    if (Math.abs(loose.length - wanted.length) > allowed || loose.replace(/\D/g, '') !== digits) continue;
    const distance = editDistance(wanted, loose);
    if (distance > allowed) continue;
    best = key;
    allowed = distance - 1;
  }
  return best;
}
