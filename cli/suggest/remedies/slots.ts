import { isNumber, quoteAll, type Raw } from '../../../shared/json/raw.js';
import type { Argument, Plan } from '../../infer/shape/plan.js';
import { groupBy, isObject, isStandIn, kindOf } from '../../infer/shape/values.js';
import type { Slot } from '../config/trace.js';
import type { Sighting } from '../diagnose.js';
import {
  evidenceOf,
  isRefused,
  nameIn,
  placeAt,
  plannerFor,
  settledValues,
  type Change,
  type Remedies,
} from './change.js';
import { needsUser } from './scalars.js';

type JsonType = 'string' | 'number' | 'boolean' | 'array' | 'object';

const TYPE_NAMES = {
  string: 'text',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
};
/** The types that a converter takes by nature, whether or not the drops show them. */
const NATURAL: Record<string, JsonType[]> = {
  object: ['object'],
  tagged: ['object'],
  byFields: ['object'],
  map: ['object'],
  list: ['array'],
  int: ['number', 'string'],
  number: ['number', 'string'],
  decimal: ['number', 'string'],
  boolean: ['boolean', 'number', 'string'],
  string: ['string', 'number'],
  timestamp: ['string', 'number'],
};

const PLAIN_LIST = 'A plain c.list() would give one shape, but would change the records that are clean now.';
const UNBOX = '.map((items) => (items.length === 1 ? items[0] : items))';

function typeOf(raw: Raw): JsonType {
  if (Array.isArray(raw)) return 'array';
  return isObject(raw) ? 'object' : isNumber(raw) ? 'number' : (typeof raw as 'string' | 'boolean');
}

/** For a slot at which a value is absent, or is a known way to write nothing. */
export function absence(slot: Slot, sightings: Sighting[]): Remedies {
  const missing = sightings.filter(
    ({ faults, settled }) => settled === undefined && faults?.some(({ code }) => code === 'missing'),
  );
  // Beside words, `none` and `NA` may be words too.
  const takesWords = /^(?:enum|string|flags|byType)$/.test(slot.calls[0]?.name ?? '');
  const standIns = takesWords ? [] : sightings.filter((one) => isRefused(one) && isStandIn(one.settled!));
  const faulty = [...standIns, ...missing];
  if (faulty.length === 0 || /^(?:defineFeed|tagged|byFields|byType)$/.test(slot.owner.name)) return [];
  const words = [...new Set(settledValues(standIns))] as string[];
  const isRequired = missing.length > 0 || slot.converter.node.required();
  const what = [words.length > 0 && `takes ${quoteAll(words)} for nothing`, isRequired && 'is now optional'];
  return [
    {
      file: slot.file,
      path: faulty[0]!.path!,
      what: what.filter(Boolean).join(', and '),
      evidence: evidenceOf(faulty),
      breaking: isRequired,
      edits: (editor) =>
        editor.append(
          slot,
          `${words.length > 0 ? `.nulls(${words.map((word) => editor.code(word)).join()})` : ''}${isRequired ? '.optional()' : ''}`,
        ),
    },
  ];
}

/** For a slot that meets values of another JSON type: a list of what it was, or a converter for each type. */
export function otherTypes(slot: Slot, sightings: Sighting[]): Remedies {
  const [head] = slot.calls;
  const faulty = sightings.filter(
    (one) => isRefused(one) && (head?.name === 'byType' || !isStandIn(one.settled!)),
  );
  if (faulty.length === 0 || /^(?:defineFeed|tagged|byFields)$/.test(slot.owner.name)) return [];
  if (head && needsUser(head, faulty)) return [];
  const [{ feed, path = '' }] = faulty as [Sighting];
  const refused = groupBy(settledValues(faulty), typeOf);
  const taken = sightings.filter((one) => one.settled !== undefined && !isRefused(one));
  const natural = NATURAL[head?.name ?? ''] ?? ['string'];
  const hint = nameIn(path);
  const planOf = (type: JsonType): Plan =>
    plannerFor(feed).plan(
      placeAt(
        path,
        settledValues(sightings).filter((value) => typeOf(value) === type),
      ),
    );
  const change = (what: string, edits: Change['edits']): Change => ({
    file: slot.file,
    path,
    what,
    evidence: evidenceOf(faulty),
    breaking: true,
    edits,
  });
  const canBe = `can now be ${[...refused.keys()].map((type) => TYPE_NAMES[type]).join(' or ')}`;

  if (head?.name === 'byType') {
    const cases = new Map<string, Argument>([...refused.keys()].map((type) => [type, planOf(type)]));
    return [{ ...change(canBe, (editor) => editor.extend(head, 0, cases)), file: head.file }];
  }
  // One case of c.byType() sees one type, and has no other to offer.
  if (slot.owner.name === 'byType') return [];

  const items = ((refused.get('array') ?? []).flat() as Raw[]).filter((item) => kindOf(item) !== 'null');
  const isSeveral =
    items.length > 0 && natural[0] !== 'array' && items.some((item) => natural.includes(typeOf(item)));
  const types = [
    ...new Set([
      ...natural,
      ...taken.map(({ written, settled }) => typeOf(Array.isArray(written) ? settled! : written!)),
    ]),
  ].filter((type) => !refused.has(type));
  const asList = change('is now a list', (editor) =>
    editor.wrap(slot, hint, (own) => `${editor.c}.list(${own})`),
  );
  const byType = (what: string, afterList: string): Change => ({
    ...change(what, (editor) =>
      editor.wrap(slot, hint, (own) => {
        const others = [...refused.keys()].map((type) => {
          const isOwn = type === 'array' && isSeveral;
          return `${type}: ${isOwn ? `${editor.c}.list(${own})${afterList}` : editor.code(planOf(type), hint)}`;
        });
        return `${editor.c}.byType({ ${[...types.map((type) => `${type}: ${own}`), ...others].join(', ')} })`;
      }),
    ),
    ...(isSeveral && { evidence: `${evidenceOf(faulty)} ${PLAIN_LIST}` }),
  });
  const clean = taken.filter((one) => one.clean);
  // A list of one has been giving its item, and must go on doing so.
  const hasBoxed = isSeveral && clean.some(({ written }) => Array.isArray(written));
  const remedies = [
    isSeveral && clean.length === 0 && asList,
    types.length > 0 && !hasBoxed && byType(canBe, ''),
    types.length > 0 && isSeveral && byType(`${canBe}, but never one of one item`, UNBOX),
  ];
  return remedies.filter((one) => one !== false);
}
