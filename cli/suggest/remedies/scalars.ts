import type { Converter } from '../../../shared/core/converter.js';
import { c } from '../../../shared/index.js';
import { isScalar } from '../../../shared/json/raw.js';
import { build, options, Plan, type Argument } from '../../infer/shape/plan.js';
import { isStandIn } from '../../infer/shape/values.js';
import { dateFormats } from '../../infer/shape/times.js';
import type { Call } from '../config/trace.js';
import type { Sighting } from '../diagnose.js';
import { holdsAll } from '../proof.js';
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

const FUNCTIONS = c as unknown as Record<string, (...args: unknown[]) => Converter<unknown>>;
/** A limit that was set on purpose. A value past it is wrong, or the user must say that it is not. */
const LIMITS = ['min', 'max', 'scale', 'currency'];

/** Whether some values are of a converter's own sort, and so were refused by a limit, or need what only the user knows. */
export function needsUser(head: Call, faulty: Sighting[]): boolean {
  const planner = plannerFor(faulty[0]!.feed);
  const values = settledValues(faulty).filter((value) => value !== null && isScalar(value));
  if (!/^(?:int|number|decimal|date|timestamp|duration)$/.test(head.name)) return false;
  const isNumeric = /^(?:int|number|decimal)$/.test(head.name);
  const isLimited = LIMITS.some((name) => name in optionsOf(head.args, 0));
  return values.some((value) => {
    if (!isNumeric)
      return planner.plan(placeAt('value', [value])).notes.some((note) => note.includes('if you know'));
    // `1,5` needs a locale, and `$5` a currency.
    return planner.cleanValues(Plan.of('decimal'), [value])
      ? isLimited
      : /^\D{0,4}\d[\d\s.,']*\D{0,4}$/.test(String(value)) && /[,\p{Sc}]/u.test(String(value));
  });
}

/** For the values that one converter of single values refuses: a further option, or a wider converter. */
export function widerScalar(head: Call, sightings: Sighting[]): Remedies {
  const faulty = sightings.filter(
    (one) => isRefused(one) && isScalar(one.settled!) && !isStandIn(one.settled),
  );
  if (faulty.length === 0 || !/^(?:int|number|decimal|date|timestamp|boolean|enum|duration)$/.test(head.name))
    return [];
  const [{ feed, path = '' }] = faulty as [Sighting];
  const planner = plannerFor(feed);
  const values = settledValues(faulty);
  const kept = [...new Set(settledValues(sightings.filter(({ clean }) => clean)))];
  const before = planner.cleanValues({ converter: FUNCTIONS[head.name]!(...head.args) }, kept);
  const serves = (name: string, args: unknown[]): boolean => {
    const converter = attempt(() => FUNCTIONS[name]!(...args));
    return (
      !!converter &&
      planner.fits({ converter }, values) &&
      holdsAll(planner.cleanValues({ converter }, kept), before)
    );
  };
  const change = (what: string, breaking: boolean, edits: Change['edits']): Remedies => [
    { file: head.file, path, what, evidence: evidenceOf(faulty), breaking, edits },
  ];

  const own = optionsOf(head.args, 0);
  const inferred = planner.plan(placeAt(path, values));
  const formats = head.name === 'date' ? dateFormats(values) : undefined;
  const more = formats
    ? options({ formats })
    : inferred.name === head.name
      ? (inferred.calls[0]!.args[0] as Map<string, Argument> | undefined)
      : undefined;
  if (more instanceof Map && [...more].every(([name, value]) => Array.isArray(value) || !(name in own))) {
    const merged = {
      ...own,
      ...(build(more) as object),
      ...(formats && { formats: [own.formats ?? [], formats].flat() }),
    };
    if (serves(head.name, [merged]))
      return change(`has the option ${[...more.keys()].join(' and ')}`, false, (editor) =>
        editor.setOptions(head, 0, more),
      );
  }
  if (head.name === 'int' && serves('number', head.args))
    return change('is now any number', true, (editor) => editor.rename(head, 'number', true));
  // Text would stop cleaning the values that these drops happen not to show, so it must have been text all along.
  const wasText = /^(?:date|enum)$/.test(head.name) && head.args.length === (head.name === 'enum' ? 1 : 0);
  return wasText && !needsUser(head, faulty) && serves('string', [])
    ? change('is now any text', true, (editor) => editor.rename(head, 'string', false))
    : [];
}

/** Options that do not go together are refused. */
function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}
