import { looseKey } from '../../../shared/fields/key-index.js';
import { quote, RawObject, type Raw } from '../../../shared/json/raw.js';
import { columnsOf, type Column } from './columns.js';
import { mapEvidence } from './maps.js';
import { options, Plan } from './plan.js';
import { shorthandField } from './shorthand.js';
import { findUnion } from './unions.js';
import { isObject, isText, memberPlace, type Inference, type Place } from './values.js';

/** How many objects it takes to believe that the bare values of a map stand for objects too. */
const SHAPE_EVIDENCE = 3;

/** A map, a tagged union or an object, from objects and the bare values that stand in their place. */
export function planObjects(values: Raw[], place: Place, inference: Inference): Plan {
  const objects = values.filter(isObject);
  const bare = values.filter((value) => !isObject(value));
  const columns = columnsOf(objects, inference.isMarkup);

  const instant = Plan.of('timestamp').noting('seconds and nanoseconds');
  if (
    place.role !== 'record' &&
    columns.some(({ name }) => /nano/i.test(name)) &&
    inference.fits(instant, values)
  )
    return instant;
  const named = columns.filter(({ name }) => !/^\d+$/.test(name));
  if (
    bare.length === 0 &&
    named.length > 0 &&
    named.length <= 3 &&
    columns.some(({ name }) => name === '0')
  ) {
    return Plan.of(
      'object',
      planFields(named, objects.length, place, inference),
      options({ unknown: 'keep' }),
    ).noting('numbered keys beside these, kept as they come');
  }

  const evidence = mapEvidence(columns, objects.length, place.role === 'record');
  if (evidence ?? columns.length === 0) {
    if (bare.length > 0) return Plan.of('json');
    const members = objects.flatMap((object) =>
      columnsOf([object], inference.isMarkup).map(({ cells }) => cells.get(0)!),
    );
    return Plan.of('map', inference.plan(memberPlace(place, undefined, members))).noting(evidence);
  }
  if (bare.length === 0) return planUnion(objects, columns, place, inference);
  if (place.role === 'record' || (place.role === 'member' && objects.length < SHAPE_EVIDENCE))
    return Plan.of('json');

  const supported = shorthandField(bare, columns, objects.length);
  const shorthand =
    supported ??
    nameForBare(
      bare,
      columns.map(({ name }) => name),
    );
  const all = [...objects, ...bare.map((value) => new RawObject([shorthand], [value]))];
  const fields = planFields(columnsOf(all, inference.isMarkup), all.length, place, inference);
  return Plan.of('object', fields, options({ shorthand })).noting(
    supported === undefined && 'the bare values match no field, so they get their own',
  );
}

/** The fields of some columns of so many objects. */
function planFields(
  columns: Column[],
  objects: number,
  place: Place,
  inference: Inference,
): Map<string, Plan> {
  return new Map(
    columns.map(({ name, spellings, cells }) => {
      const plan = inference.plan(memberPlace(place, name, [...cells.values()], objects - cells.size));
      return [name, plan.noting(spellings > 1 && `${spellings} spellings of the key`)];
    }),
  );
}

/** One case of a union, from its objects. */
export function planCase(objects: RawObject[], tag: string, place: Place, inference: Inference): Plan {
  const own = columnsOf(objects, (key) => looseKey(key) === looseKey(tag) || inference.isMarkup(key));
  return Plan.of('object', planFields(own, objects.length, place, inference)).noting(
    `seen ${objects.length}`,
  );
}

/** A union where the objects show one, or else an object with all their fields. */
function planUnion(objects: RawObject[], columns: Column[], place: Place, inference: Inference): Plan {
  const withTypes = columnsOf(objects, (key) => key !== '$type' && inference.isMarkup(key));
  const union = findUnion(withTypes, objects.length, inference.caseOf);
  const tag = union?.tag.name ?? '';
  const usable =
    union && tag !== '' && withTypes.filter(({ name }) => looseKey(name) === looseKey(tag)).length === 1;
  if (!usable || union.evidence === 'thin') {
    return Plan.of('object', planFields(columns, objects.length, place, inference)).noting(
      usable && `if ${quote(tag)} decides which fields there are, use c.tagged()`,
    );
  }
  const cases = [...union.cases].map(([name, rows]): [string, Plan] => [
    name,
    planCase(
      rows.map((row) => objects[row]!),
      tag,
      place,
      inference,
    ),
  ]);
  const open = union.evidence === 'open';
  const fallback = open ? Plan.of('object', new Map(), options({ unknown: 'keep' })) : undefined;
  return Plan.of('tagged', tag, new Map(cases), options({ fallback })).noting(
    open && 'there may be more cases: to reject them, remove the fallback',
  );
}

/** A name, beside some that are taken, for the field of bare values that match no other. */
export function nameForBare(bare: Raw[], names: string[]): string {
  return unusedName(bare.every(isText) ? 'text' : 'value', names);
}

export function unusedName(wanted: string, names: string[]): string {
  const taken = new Set(names.map(looseKey));
  let name = wanted;
  for (let n = 2; taken.has(looseKey(name)); n++) name = `${wanted}${n}`;
  return name;
}
