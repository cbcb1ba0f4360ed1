import { wordsOf } from '../../../shared/fields/key-styles.js';
import { isNumber, isScalar, type Raw } from '../../../shared/json/raw.js';
import { extendPath } from '../../../shared/path.js';
import { valueInText, type TextReading } from '../shape/in-text.js';
import { isObject, isText } from '../shape/values.js';

/**
 * What a value beside a list says. `paging` and `reply` are about the delivery, and so show an envelope.
 * `identity` makes the object a thing of its own, and so a record. `data` may be either's, and a
 * `remark` is data in a place that only an envelope has, such as under `meta`.
 */
type Sense = 'paging' | 'reply' | 'remark' | 'identity' | 'data';

/** One value of an envelope that is not on the way to its records. */
export interface Beside {
  keys: string[];
  value: Raw;
  sense: Sense;
}

// These apply to a key's words, joined by spaces.
const PAGING =
  /\b(?:pages?|paging|pagination|cursors?|offset|continuation|truncated|has (?:more|next)|incomplete results|scroll id|last evaluated key|start (?:at|index)|max results|num found|nb hits|(?:total|num) (?:count|results|records|items|rows|size|hits|entries|elements)|(?:results?|records?|rows?|odata) count)\b|^(?:odata )?(?:next|prev|previous)(?: (?:token|link|url|uri|marker|href|records url))?$/;
const REPLY =
  /^(?:ok|success|done|took|timed out|count|scanned count|limit|(?:api |schema )?version|jsonrpc|etag|schema|odata \w+|xmlns.*|errors?|warnings?|(?:request|trace|correlation) id|(?:status|response|error) code|copyright|license|message type|subscription filters)$/;
const REMARKS_BOX = /^(?:\w+ )?meta(?: ?data)?$/;
const REPLY_BOX = /^(?:links?|shards|extensions|jsonapi|response header|page info)$/;
const REPLY_VALUE =
  /^(?:ok|success(?:ful)?|true|200|0|)$|list|collection|response|result|searchset|bundle|feed$/i;
const OWN_ID = /^(?:id|uu?id|guid|mbid|sku|url|href|arn)$/;
/** Whose id an envelope may well bear. */
const SENDERS =
  /^(?:batch|export|job|run|file|report|message|query|account|tenant|shop|store|client|partner|sender|source|org|organization|merchant|vendor|device|max|since) /;
/** Nested objects are taken apart up to this size, so that paging can be told from data in them. */
const MOST_LEAVES = 16;

/** What stands beside the way that some keys lead in a value. */
export function besideOf(envelope: Raw, way: readonly string[], reading: TextReading): Beside[] {
  const found: Beside[] = [];
  let at: Raw | undefined = envelope;
  for (const [depth, step] of way.entries()) {
    const object: Raw | undefined = at !== undefined && isText(at) ? valueInText(at, reading) : at;
    if (!object || !isObject(object)) break;
    for (const key of new Set(object.keys))
      if (key !== step) found.push(...leavesOf(way.slice(0, depth), key, object.get(key)!, undefined));
    at = object.get(step);
  }
  return found;
}

function leavesOf(above: string[], key: string, value: Raw, box: Sense | undefined): Beside[] {
  const keys = [...above, key];
  const words = wordsOf(key.replace(/[^\p{L}\d]+/gu, ' ')).join(' ');
  const own = senseOf(words, value);
  const sense = own === 'paging' || (own === 'reply' && box === 'remark') ? own : (box ?? own);
  const isBox = isObject(value) && (sense !== 'data' || key.startsWith('@') || value.values.every(isFlat));
  if (!isBox || value.keys.length === 0 || value.keys.length > MOST_LEAVES || sense === 'identity')
    return [{ keys, value, sense }];
  return [...new Set(value.keys)].flatMap((inner) =>
    leavesOf(keys, inner, value.get(inner)!, sense === 'data' ? undefined : sense),
  );
}

function isFlat(value: Raw): boolean {
  return value === null || isScalar(value);
}

function senseOf(words: string, value: Raw): Sense {
  if (Array.isArray(value) && value.some(isObject)) return words === 'links' ? 'reply' : 'data';
  if (PAGING.test(words)) return 'paging';
  if (REPLY.test(words) || (REPLY_BOX.test(words) && !isFlat(value))) return 'reply';
  if (REMARKS_BOX.test(words) && isObject(value)) return 'remark';
  if (words === 'total' && (isObject(value) || /^\d+$/.test(String(value)))) return 'reply';
  const isVerdict = /^(?:status|stat|code|result|message|msg|type|kind|object|resource type)$/.test(words);
  if (isVerdict && isFlat(value) && REPLY_VALUE.test(String(value ?? ''))) return 'reply';
  if (isObject(value))
    return value.keys.some((key) => /^_?id$/i.test(key)) && !SENDERS.test(`${words} `) ? 'identity' : 'data';
  const namesOne = OWN_ID.test(words) || (/ (?:id|uuid|no|number)$/.test(words) && !SENDERS.test(words));
  // A list's own address is a path, and a thing's is whole.
  return namesOne && (isNumber(value) || (isText(value) && !value.startsWith('/'))) ? 'identity' : 'data';
}

/** Keys as `records` and `.from()` take them. */
export function pathText(keys: readonly string[]): string {
  return keys.reduce(
    (path, key) =>
      /^[\w$@#-]{1,60}$/.test(key) && key !== '$' ? extendPath(path, key) : `${path}[${JSON.stringify(key)}]`,
    '',
  );
}

/** About how many characters a value takes as JSON. */
export function weightOf(raw: Raw): number {
  if (isObject(raw))
    return raw.values.reduce<number>((sum, value, i) => sum + raw.keys[i]!.length + 4 + weightOf(value), 2);
  return Array.isArray(raw)
    ? raw.reduce<number>((sum, item) => sum + 1 + weightOf(item), 2)
    : String(raw).length + 1;
}
