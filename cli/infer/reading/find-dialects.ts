import { DIALECTS } from '../../../shared/dialects/index.js';
import { parseText } from '../../../shared/json/parser.js';
import { isScalar, RawObject, sameRaw, type Raw } from '../../../shared/json/raw.js';
import { ParseFailure } from '../../../shared/json/syntax.js';
import { syntaxOf } from '../../../shared/feed/syntax-options.js';
import { isObject, isText } from '../shape/values.js';

type DialectName = keyof typeof DIALECTS;

/** Where DynamoDB's streams and exports put an item. */
const DYNAMO_BOX = /^(?:Item|NewImage|OldImage)$/;

function* objectsIn(raw: Raw): Generator<RawObject> {
  if (isObject(raw)) yield raw;
  for (const member of isObject(raw) ? raw.values : Array.isArray(raw) ? raw : []) yield* objectsIn(member);
}

/** Whether every field of a record is one of DynamoDB's typed values. */
export function isDynamoItem(record: Raw): boolean {
  if (!isObject(record) || record.keys.length === 0) return false;
  const plain = DIALECTS.dynamodb.rewrite!(record) as RawObject;
  return record.values.every(
    (value, i) =>
      isObject(value) &&
      /^(?:[SNBLM]|[SNB]S|BOOL|NULL)$/.test(value.keys.join()) &&
      !sameRaw(value, plain.values[i]!),
  );
}

/** Whether every field of an object is one of Firestore's typed values. */
function isFirestoreFields(raw: Raw | undefined): boolean {
  if (!raw || !isObject(raw) || raw.keys.length === 0) return false;
  const plain = DIALECTS.firestore.rewrite!(raw) as RawObject;
  return raw.values.every(
    (value, i) =>
      isObject(value) && /^[a-zA-Z]+Value$/.test(value.keys.join()) && !sameRaw(value, plain.values[i]!),
  );
}

/** Whether it is text that holds what Python printed, and that is no JSON5. */
function holdsPython(raw: Raw): boolean {
  if (!isText(raw) || !/^[[{(]+u?'/.test(raw)) return false;
  const [plain, python] = [{}, { dialects: ['python'] as const }].map((options) =>
    parseText(raw, syntaxOf('', options).syntax),
  );
  return plain instanceof ParseFailure && !(python instanceof ParseFailure);
}

/** The dialects that show in the records' structure. */
export function findDialects(records: Raw[]): DialectName[] {
  const objects = records.flatMap((record) => [...objectsIn(record)]);
  const shows: Partial<Record<DialectName, boolean>> = {
    xml: objects.some(({ keys }) => keys.some((key) => key === '#text' || DIALECTS.xml.isMarkup!(key))),
    mongo: objects.some(
      (object) => /^\$|^_[tv]$/.test(object.keys[0] ?? '') && !isObject(DIALECTS.mongo.rewrite!(object)),
    ),
    dotnet: objects.some(
      (object) =>
        Array.isArray(object.get('$values')) || /^[\w.+`]+(?:\[.*\])?, \w/.test(String(object.get('$type'))),
    ),
    dynamodb:
      records.every(isDynamoItem) ||
      objects.some(({ keys, values }) =>
        keys.some((key, i) => DYNAMO_BOX.test(key) && isDynamoItem(values[i]!)),
      ),
    firestore:
      records.every(isFirestoreFields) || objects.some((object) => isFirestoreFields(object.get('fields'))),
    python: objects.some(({ values }) => values.some(holdsPython)),
  };
  return (Object.keys(shows) as DialectName[]).filter((name) => shows[name]);
}

function referenceIn(raw: Raw): string | undefined {
  return isObject(raw) && raw.keys.join() === '$ref' && isScalar(raw.values[0]!)
    ? String(raw.values[0])
    : undefined;
}

/**
 * Where the records use `$id` and `$ref`: the records with each reference replaced by its target,
 * whose own references are null. Otherwise undefined.
 */
export function withIdReferences(records: Raw[]): Raw[] | undefined {
  const objects = records.flatMap((record) => [...objectsIn(record)]);
  const targets = new Map(
    objects.flatMap((object) => (object.keys.includes('$id') ? [[String(object.get('$id')), object]] : [])),
  );
  const names = objects.flatMap((object) => referenceIn(object) ?? []);
  if (names.length === 0 || !names.every((name) => targets.has(name))) return undefined;
  const expand = (raw: Raw, follow: boolean): Raw => {
    const name = referenceIn(raw);
    if (name !== undefined) return follow ? expand(targets.get(name)!, false) : null;
    if (Array.isArray(raw)) return raw.map((item) => expand(item, follow));
    return isObject(raw)
      ? new RawObject(
          raw.keys,
          raw.values.map((value) => expand(value, follow)),
        )
      : raw;
  };
  return records.map((record) => expand(record, true));
}
