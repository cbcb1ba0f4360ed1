import type { Coercion } from '../../shared/core/counters.js';
import { grouped } from '../terminal.js';
import type { Findings } from './findings.js';
import { clip, markup, type Html } from './html.js';

/** How a value arrived, in words for whoever sent it, and the colour of its family. */
const SPELLINGS: Record<Coercion, [words: string, colour: number]> = {
  from_text: ['as text', 1],
  from_number: ['as a number', 2],
  from_boolean: ['as true or false', 3],
  from_list: ['as a list', 4],
  respelled: ['in another spelling', 3],
  rounded: ['with digits that were rounded', 6],
  blank: ['blank', 5],
  null_stand_in: ['as a stand-in for nothing', 5],
  empty_list: ['as an empty list', 5],
  default: ['given the default', 0],
  caught: ['not valid, and replaced', 6],
  unwrapped: ['inside a wrapper', 4],
  wrapped: ['as one item, without its list', 4],
  split: ['as delimited text', 1],
  numbered_keys: ['as an object with numbered keys', 2],
  embedded_json: ['as JSON inside text', 3],
  shorthand: ['as a bare value', 2],
  key_spelling: ['under another spelling of its key', 0],
  repeated_key: ['under a repeated key', 0],
  reference: ['behind a reference', 0],
};

/** These can hold of a value whatever its spelling, so they take no share of the bar. */
const BESIDE = ['default', 'key_spelling', 'repeated_key', 'reference'];
const FOR_NOTHING = ['blank', 'null_stand_in', 'empty_list'];

export interface FieldSpellings {
  path: string;
  /** How many values it had, where that is known. */
  total: number | undefined;
  nulls: number;
  kinds: [kind: string, count: number][];
}

/** The declared fields that had values, and then any others that the receipts count. */
export function fieldsOf({ fields, tally, totals }: Findings): FieldSpellings[] {
  const counts = fields?.byPath() ?? new Map<string, never>();
  const coercions = new Map(Object.entries(tally.coercions));
  return [...new Set([...counts.keys(), ...coercions.keys()])]
    .filter((path) => coercions.has(path) || (path !== '' && counts.get(path)!.count > 0))
    .map((path) => ({
      path,
      total: counts.get(path)?.count ?? (/^[^.[*(]*$/.test(path) ? totals.clean : undefined),
      nulls: counts.get(path)?.nulls ?? 0,
      kinds: Object.entries(coercions.get(path) ?? {}).sort(([, a], [, b]) => b - a),
    }));
}

export function showField({ path, total = 0, nulls, kinds }: FieldSpellings): Html {
  const parts = kinds.map(([kind, count]) => {
    const [words, colour] = (SPELLINGS as Record<string, [string, number]>)[kind] ?? [kind, 6];
    return { words, colour: BESIDE.includes(kind) ? undefined : colour, count };
  });
  const countOf = (some: string[]): number =>
    kinds.reduce((sum, [kind, count]) => (some.includes(kind) ? sum + count : sum), 0);
  const absent = nulls + countOf(['default']) - countOf(FOR_NOTHING);
  if (absent > 0) parts.push({ words: 'absent or null', colour: 7, count: absent });
  parts.sort((a, b) => Number(a.colour === undefined) - Number(b.colour === undefined));
  const plain = parts.reduce(
    (rest, { colour, count }) => (colour === undefined ? rest : rest - count),
    total,
  );
  if (plain > 0) parts.unshift({ words: 'as declared', colour: 0, count: plain });
  const bar = parts.map(
    ({ colour, count }) =>
      colour !== undefined && markup`<i class="c${colour}" style="flex-grow:${count}"></i>`,
  );
  const legend = parts.map(
    ({ words, colour, count }) =>
      markup`<li>${colour !== undefined && markup`<i class="c${colour}"></i>`}<b>${grouped(count)}</b> ${words}</li>`,
  );
  return markup`<tr><th scope="row"><code>${clip(path, 200) || '(the record)'}</code></th>
    <td><div class="bar" aria-hidden="true">${bar}</div><ul class="legend">${legend}</ul></td></tr>`;
}
