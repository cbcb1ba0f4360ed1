import { looseKey } from '../../../shared/fields/key-index.js';
import { isScalar, quote, RawObject, type Raw } from '../../../shared/json/raw.js';
import { extendPath } from '../../../shared/path.js';
import { pathText } from '../../infer/reading/beside.js';
import { columnsOf } from '../../infer/shape/columns.js';
import { mapEvidence } from '../../infer/shape/maps.js';
import { nameForBare, unusedName } from '../../infer/shape/objects.js';
import { options, type Argument, type Plan } from '../../infer/shape/plan.js';
import { shorthandField } from '../../infer/shape/shorthand.js';
import { groupBy, isObject, isStandIn, memberPlace } from '../../infer/shape/values.js';
import { counted, grouped } from '../../terminal.js';
import type { Call } from '../config/trace.js';
import type { Sighting } from '../diagnose.js';
import {
  evidenceOf,
  isRefused,
  optionsOf,
  placeAt,
  plannerFor,
  settledValues,
  type Change,
  type Remedies,
} from './change.js';

const SECRET = /pass(?:word|wd)|secret|token|api.?key|ssn|card.?number|cvv/i;

/** For the undeclared fields of one `c.object()`: fields of their own, or to be kept where their keys are data. */
export function undeclaredFields(head: Call, sightings: Sighting[]): Remedies[] {
  const holders = sightings.filter(
    ({ unknown, settled }) => unknown && settled !== undefined && isObject(settled),
  );
  const { unknown: policy } = optionsOf(head.args, 1);
  // To write the default out is to drop them on purpose.
  if (holders.length === 0 || policy === 'drop') return [];
  const [{ feed, path = '' }] = holders as [Sighting];
  const planner = plannerFor(feed);
  const objects = settledValues(sightings).filter(isObject);
  const declared = Object.keys(head.args[0] as object);

  const asMap =
    policy === undefined && mapEvidence(columnsOf(objects, planner.isMarkup), objects.length, path === '');
  const keep: Remedies = asMap
    ? [
        {
          file: head.file,
          path,
          what: 'keeps its undeclared keys, as they come',
          evidence: `They look like data: ${asMap.replace(/:.*/, '')}, the first at ${holders[0]!.where}. To convert their values too, use c.map().`,
          breaking: false,
          edits: (editor) => editor.setOptions(head, 1, options({ unknown: 'keep' })),
        },
      ]
    : [];

  const nested = new Map<string, string[]>();
  const extras = holders.map(({ unknown, settled }) =>
    RawObject.of(
      [...groupBy(unknown!, (keys) => (keys.length === 1 ? keys[0]! : pathText(keys)))].flatMap(
        ([key, [keys]]) => {
          if (keys!.length > 1) nested.set(key, keys!);
          return valuesAt(settled!, keys!).map((value) => [key, value] as const);
        },
      ),
    ),
  );
  const fields = new Map<string, Plan>();
  const details = columnsOf(extras, () => false).map(({ name: key, cells }) => {
    const taken = [...declared, ...fields.keys()];
    const wanted = nested.get(key)?.at(-1) ?? key;
    const name = nested.has(key) || taken.includes(key) ? unusedName(wanted, taken) : key;
    // Drops from before the field came may yet be replayed, so it is never required.
    const plan = planner.plan(memberPlace(placeAt(path, []), wanted, [...cells.values()], 1));
    fields.set(
      name,
      name === key && !nested.has(key) ? plan : plan.with('from', nested.has(key) ? key : pathText([key])),
    );
    const rows = [...cells.keys()];
    const evidence = [
      `In ${grouped(cells.size)} of ${counted(objects.length, 'object')}, the first at ${holders[rows[0]!]!.where}.`,
      renameHint(
        key,
        rows.map((row) => holders[row]!.settled as RawObject),
        objects,
        declared,
      ),
      SECRET.test(wanted) && 'If it is a secret, declare it as c.redacted().',
    ];
    return { path: extendPath(path, name), evidence: evidence.filter(Boolean).join(' ') };
  });
  const add: Change = {
    file: head.file,
    ...details[0]!,
    also: details.slice(1),
    what: 'is a new field',
    breaking: false,
    edits: (editor) => editor.extend(head, 0, fields),
  };
  return [[...keep, ...(details.length > 0 ? [add] : [])]];
}

/** All the values at some keys: a key may be repeated. */
function valuesAt(raw: Raw, [key, ...rest]: string[]): Raw[] {
  if (key === undefined) return [raw];
  if (Array.isArray(raw)) return raw.length === 1 ? valuesAt(raw[0]!, [key, ...rest]) : [];
  if (!isObject(raw)) return [];
  const isIt = (one: string): boolean =>
    raw.keys.includes(key) ? one === key : looseKey(one) === looseKey(key);
  return raw.keys.flatMap((one, i) => (isIt(one) ? valuesAt(raw.values[i]!, rest) : []));
}

/** Only the partner can say that one key stands for another, so that is named and not done. */
function renameHint(
  key: string,
  holders: RawObject[],
  objects: RawObject[],
  declared: string[],
): string | undefined {
  const has = (object: RawObject, name: string): boolean =>
    object.keys.some((one) => looseKey(one) === looseKey(name));
  const holding = new Set(holders);
  const [old, another] = declared.filter((name) =>
    objects.every((object) => has(object, name) !== holding.has(object)),
  );
  return old === undefined || another !== undefined
    ? undefined
    : `It stands just where ${quote(old)} is missing: if that was renamed, give it .from(${quote(old)}, ${quote(key)}) instead.`;
}

/** For bare values in the place of one `c.object()`: the field that they stand for, or one of their own. */
export function shorthand(head: Call, sightings: Sighting[]): Remedies {
  const faulty = sightings.filter(
    (one) => isRefused(one) && isScalar(one.settled!) && !isStandIn(one.settled),
  );
  if (faulty.length === 0) return [];
  const [{ feed, path = '' }] = faulty as [Sighting];
  const planner = plannerFor(feed);
  const bare = settledValues(faulty);
  const objects = settledValues(sightings).filter(isObject);
  const declared = Object.keys(head.args[0] as object);
  const key = shorthandField(bare, columnsOf(objects, planner.isMarkup), objects.length);
  const field = declared.find((name) => key !== undefined && looseKey(name) === looseKey(key));
  const name = field ?? nameForBare(bare, [...declared, ...objects.flatMap(({ keys }) => keys)]);
  const added = new Map<string, Argument>([
    [name, planner.plan(memberPlace(placeAt(path, []), name, bare, 1))],
  ]);
  return [
    {
      file: head.file,
      path,
      what: `takes a bare value as its ${field === undefined ? 'new ' : ''}field ${quote(name)}`,
      evidence: evidenceOf(faulty),
      breaking: false,
      edits: async (editor) => [
        ...(field === undefined ? await editor.extend(head, 0, added) : []),
        ...(await editor.setOptions(head, 1, options({ shorthand: name }))),
      ],
    },
  ];
}
