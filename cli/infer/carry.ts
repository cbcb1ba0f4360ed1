import { parsePath } from '../../shared/path.js';
import { sameRaw, type Raw } from '../../shared/json/raw.js';
import { besideOf, pathText, weightOf } from './reading/beside.js';
import { MOST_CARRIED, type Layout } from './reading/find-records.js';
import type { TextReading } from './shape/in-text.js';
import { unusedName } from './shape/objects.js';
import { Plan, SourcePlan } from './shape/plan.js';
import { groupBy, isObject, memberPlace, recordPlace, type Inference } from './shape/values.js';

/** What the records take along from around them, and the paths that stay behind. */
export interface Carried {
  record: Plan;
  /** The same in every sample, and only about the delivery. */
  passedOver: string[];
  /** Data that no record can hold. */
  leftOut: string[];
}

/** Gives a record fields for its key, and for each value of its envelope that varies or is data. */
export function carry(
  record: Plan,
  areObjects: boolean,
  layout: Layout,
  envelopes: Raw[],
  inference: Inference,
  reading: TextReading,
): Carried {
  const steps =
    layout.records === undefined || layout.records === '$'
      ? []
      : (parsePath(layout.records.replace(/^\$\./, '')) ?? []);
  const way = steps.flatMap((step) => (step.kind === 'key' ? step.key : step.kind === 'each' ? '*' : []));
  const starAt = way.indexOf('*');
  const names = typeof layout.columns === 'object' ? pathText(layout.columns) : undefined;
  const besides = envelopes.flatMap((envelope) =>
    besideOf(envelope, starAt < 0 ? way : way.slice(0, starAt), reading),
  );

  const taken = namesIn(record);
  const fields = new Map<string, Plan>();
  const add = (plan: Plan, ...wanted: string[]): void => {
    const free = wanted.find((name) => unusedName(name, taken) === name) ?? unusedName(wanted.at(-1)!, taken);
    taken.push(free);
    fields.set(free, plan);
  };
  if (starAt >= 0 && areObjects)
    add(Plan.of('string').with('from', new SourcePlan('recordKey')), 'key', 'recordKey');

  const result: Omit<Carried, 'record'> = { passedOver: [], leftOut: [] };
  for (const [path, found] of groupBy(besides, ({ keys }) => pathText(keys))) {
    const values = found.map(({ value }) => value);
    const isVacant = (value: Raw): boolean =>
      isObject(value) ? value.keys.length === 0 : /^(?:null|\s*)$/.test(String(value));
    if (path === names || values.every(isVacant) || found[0]!.keys.some(inference.isMarkup)) continue;
    const varies = values.length < envelopes.length || values.some((value) => !sameRaw(value, values[0]!));
    if (!varies && found.every(({ sense }) => sense === 'paging' || sense === 'reply'))
      result.passedOver.push(path);
    else if (!areObjects || values.some((value) => weightOf(value) > MOST_CARRIED)) result.leftOut.push(path);
    else {
      const words = found[0]!.keys.map((key) => key.replace(/^[@#]+(?=.)/, ''));
      const name = words.at(-1)!;
      // The last page of a run often lacks what the others have, so none of these is required.
      const plan = inference.plan(memberPlace(recordPlace([]), name, values, 1));
      add(
        plan.with('from', new SourcePlan('envelope', path)),
        name,
        ['envelope', ...words].slice(-2).join('_'),
      );
    }
  }
  return { ...result, record: fields.size > 0 ? withFields(record, fields) : record };
}

function casesOf(union: Plan): Map<string, Plan> {
  return union.calls[0]!.args[1] as Map<string, Plan>;
}

function namesIn(record: Plan): string[] {
  const [first] = record.calls[0]!.args;
  if (record.name === 'tagged') return [first as string, ...[...casesOf(record).values()].flatMap(namesIn)];
  return record.name === 'object' ? [...(first as Map<string, Plan>).keys()] : ['value'];
}

/** A map, or an object that is kept as written, becomes the `value` of an object. */
function withFields(record: Plan, fields: Map<string, Plan>): Plan {
  const [first, second, third] = record.calls[0]!.args;
  if (record.name === 'object')
    return record.taking(new Map([...(first as Map<string, Plan>), ...fields]), ...(second ? [second] : []));
  if (record.name === 'tagged') {
    const extend = (plans: Map<string, Plan>): Map<string, Plan> =>
      new Map([...plans].map(([name, one]) => [name, withFields(one, fields)]));
    return record.taking(
      first!,
      extend(casesOf(record)),
      ...(third ? [extend(third as Map<string, Plan>)] : []),
    );
  }
  return Plan.of('object', new Map([['value', record.with('from', new SourcePlan('self'))], ...fields]));
}
