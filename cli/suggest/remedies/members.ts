import { looseKey } from '../../../shared/fields/key-index.js';
import { codeText, isScalar, quoteAll, type RawObject } from '../../../shared/json/raw.js';
import { planCase } from '../../infer/shape/objects.js';
import { options, type Argument } from '../../infer/shape/plan.js';
import { commonest, groupBy, isObject } from '../../infer/shape/values.js';
import type { Call } from '../config/trace.js';
import type { Sighting } from '../diagnose.js';
import { evidenceOf, isRefused, optionsOf, placeAt, plannerFor, type Remedies } from './change.js';

/** More new names than this at once show free text, not a set that grew. */
const MOST_NEW = 60;
const LONGEST_NAME = 100;

/** For the values that one `c.enum()` lacks. */
export function newMembers(head: Call, sightings: Sighting[]): Remedies[] {
  const faulty = sightings.filter((one) => isRefused(one) && isScalar(one.settled!));
  const { aliases, fresh } = sortNames(
    faulty,
    ({ settled }) => codeText(settled as string),
    head.args[0] as string[],
  );
  const [first] = [...fresh.values()];
  return [
    aliasRemedies(head, 1, aliases),
    first && isSet(fresh)
      ? [
          {
            file: head.file,
            path: first[0]!.path!,
            what: `has the new ${fresh.size > 1 ? 'members' : 'member'} ${quoteAll([...fresh.keys()])}`,
            evidence: evidenceOf([...fresh.values()].flat()),
            breaking: true,
            edits: (editor) => editor.extend(head, 0, [...fresh.keys()]),
          },
        ]
      : [],
  ];
}

/** For the tags that one `c.tagged()` lacks. */
export function newCases(head: Call, sightings: Sighting[]): Remedies[] {
  const { by = 'tag', from } = optionsOf(head.args, 2);
  const tag = String(from ?? head.args[0]);
  const tagOf = ({ settled, feed }: Sighting): string | undefined => {
    const { keys, values } = settled as RawObject;
    const at =
      by === 'wrapper'
        ? 0
        : keys.includes(tag)
          ? keys.indexOf(tag)
          : keys.findIndex((key) => looseKey(key) === looseKey(tag));
    const value = (by === 'wrapper' ? isObject(values[0]!) && keys[0] : values[at]) ?? false;
    return value !== false && isScalar(value) ? plannerFor(feed).caseOf(codeText(value)) : undefined;
  };
  const faulty = sightings.filter(
    (one) => one.faults?.some(({ code, below }) => below && code === 'value') && tagOf(one) !== undefined,
  );
  const { aliases, fresh } = sortNames(faulty, (one) => tagOf(one)!, Object.keys(head.args[1] as object));
  if (fresh.size === 0 || !isSet(fresh)) return [aliasRemedies(head, 2, aliases)];

  const all = [...fresh.values()].flat();
  const [{ feed, path = '' }] = all as [Sighting];
  const cases = [...fresh].map(([name, ones]): [string, Argument] => {
    const objects = ones.map(
      ({ settled }) => (by === 'wrapper' ? (settled as RawObject).values[0] : settled) as RawObject,
    );
    return [name, planCase(objects, by === 'wrapper' ? '' : tag, placeAt(path, []), plannerFor(feed))];
  });
  return [
    aliasRemedies(head, 2, aliases),
    [
      {
        file: head.file,
        path,
        what: `has the new ${fresh.size > 1 ? 'cases' : 'case'} ${quoteAll([...fresh.keys()])}`,
        evidence: evidenceOf(all),
        breaking: true,
        edits: (editor) => editor.extend(head, 1, new Map(cases)),
      },
    ],
  ];
}

type Aliases = Map<string, { member: string; sightings: Sighting[] }>;

/** A name that differs from a known one only in `_`, `-` and spaces is a spelling of it. */
function sortNames(
  faulty: Sighting[],
  nameOf: (sighting: Sighting) => string,
  known: string[],
): { aliases: Aliases; fresh: Map<string, Sighting[]> } {
  const aliases: Aliases = new Map();
  const fresh = new Map<string, Sighting[]>();
  for (const sightings of groupBy(faulty, (one) => nameOf(one).trim().toLowerCase()).values()) {
    const name = commonest(sightings.map(nameOf)).trim();
    // A sign is no such mark: `-1` is not `1`, nor `A-` `A`.
    const isWords = (text: string): boolean => /^\p{L}(?:[\p{L}_ -]*\p{L})?$/u.test(text);
    const [member, another] = known.filter(
      (one) => isWords(one) && isWords(name) && looseKey(one) === looseKey(name),
    );
    if (member !== undefined && another === undefined) aliases.set(name, { member, sightings });
    else fresh.set(name, sightings);
  }
  return { aliases, fresh };
}

function isSet(names: Map<string, unknown>): boolean {
  return names.size <= MOST_NEW && [...names.keys()].every((name) => name.length <= LONGEST_NAME);
}

function aliasRemedies(head: Call, index: number, aliases: Aliases): Remedies {
  const faulty = [...aliases.values()].flatMap(({ sightings }) => sightings);
  if (faulty.length === 0) return [];
  const members = new Map([...aliases].map(([name, { member }]) => [name, member]));
  return [
    {
      file: head.file,
      path: faulty[0]!.path!,
      what: `takes the further ${members.size > 1 ? 'spellings' : 'spelling'} ${quoteAll([...members.keys()])}`,
      evidence: evidenceOf(faulty),
      breaking: false,
      edits: (editor) => editor.setOptions(head, index, options({ aliases: members })),
    },
  ];
}
