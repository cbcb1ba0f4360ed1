import { looseKey } from '../../shared/fields/key-index.js';
import { RawObject, type Raw } from '../../shared/json/raw.js';
import { columnsOf, type Column } from './columns.js';
import { mapEvidence } from './maps.js';
import { options, Plan } from './plan.js';
import { shorthandField } from './shorthand.js';
import { findUnion } from './unions.js';
import { isObject, isText, type Inference, type Place } from './values.js';

/** A map, a tagged union or an object, from objects and the bare values that stand in their place. */
export function planObjects(values: Raw[], place: Place, inference: Inference): Plan {
  const objects = values.filter(isObject);
  const bare = values.filter((value) => !isObject(value));
  const columns = columnsOf(objects, inference.isMarkup);

  const evidence = mapEvidence(columns, objects.length, place.role === 'record');
  if (evidence ?? columns.length === 0) {
    if (bare.length > 0) return Plan.of('json');
    const members = objects.flatMap((object) =>
      columnsOf([object], inference.isMarkup).map(({ cells }) => cells.get(0)!),
    );
    const member = inference.plan({
      values: members,
      missing: 0,
      name: '',
      role: 'member',
      depth: place.depth + 1,
    });
    return Plan.of('map', member).noting(evidence);
  }
  if (bare.length === 0)
    return planUnion(objects, place, inference) ?? planFields(columns, objects.length, place, inference);
  if (place.role === 'record') return Plan.of('json');

  const supported = shorthandField(bare, columns, objects.length);
  const shorthand = supported ?? unusedName(bare.every(isText) ? 'text' : 'value', columns);
  const all = [...objects, ...bare.map((value) => new RawObject([shorthand], [value]))];
  const plan = planFields(columnsOf(all, inference.isMarkup), all.length, place, inference, shorthand);
  return plan.noting(supported === undefined && 'the bare values match no field, so they get their own');
}

function planFields(
  columns: Column[],
  objects: number,
  place: Place,
  inference: Inference,
  shorthand?: string,
): Plan {
  const fields = columns.map(({ name, spellings, cells }): [string, Plan] => {
    const plan = inference.plan({
      values: [...cells.values()],
      missing: objects - cells.size,
      name,
      role: 'field',
      depth: place.depth + 1,
    });
    return [name, plan.noting(spellings > 1 && `${spellings} spellings of the key`)];
  });
  return Plan.of('object', new Map(fields), options({ shorthand }));
}

function planUnion(objects: RawObject[], place: Place, inference: Inference): Plan | undefined {
  const columns = columnsOf(objects, (key) => key !== '$type' && inference.isMarkup(key));
  const union = findUnion(columns, objects.length, inference.caseOf);
  if (!union) return undefined;
  const tag = union.tag.name;
  if (tag === '' || columns.filter(({ name }) => looseKey(name) === looseKey(tag)).length > 1)
    return undefined;
  const cases = [...union.cases].map(([name, rows]): [string, Plan] => {
    const own = columnsOf(
      rows.map((row) => objects[row]!),
      (key) => looseKey(key) === looseKey(tag) || inference.isMarkup(key),
    );
    return [name, planFields(own, rows.length, place, inference).noting(`seen ${rows.length}`)];
  });
  return Plan.of('tagged', tag, new Map(cases));
}

function unusedName(wanted: string, columns: Column[]): string {
  const taken = new Set(columns.map(({ name }) => looseKey(name)));
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}${n}`;
  return name;
}
