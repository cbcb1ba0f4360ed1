import { wordsOf } from '../../../shared/fields/key-styles.js';
import type { Raw } from '../../../shared/json/raw.js';
import type { Column } from './columns.js';
import { commonest, groupBy, isText, kindOf } from './values.js';

const TAG_NAMES = /(?:type|kind|typename)$|^(?:tag|event|op|action|method|class|t)$/;
const MOST_CASES = 24;
/** How many objects of each case it takes to believe in a tag whose name does not say so. */
const CASE_EVIDENCE = 5;

export interface Union {
  tag: Column;
  /** The positions of each case's objects. */
  cases: Map<string, number[]>;
  /** `thin`: the differences may be chance. `open`: they are real, but cases may be yet to come. */
  evidence: 'thin' | 'open' | 'closed';
}

/** The field whose value best explains which other fields there are, and of what type. `caseOf` names a tag's case. */
export function findUnion(
  columns: Column[],
  objects: number,
  caseOf: (tag: string) => string,
): Union | undefined {
  let best: (Union & { score: number }) | undefined;
  for (const tag of columns) {
    const values = [...tag.cells.values()];
    if (
      values.length < objects ||
      !values.every((value) => kindOf(value) === 'text' && String(value).length <= 200)
    )
      continue;
    const names = values.filter(isText).map(caseOf);
    const groups = [...groupBy(names.keys(), (row) => names[row]!.trim().toLowerCase()).values()];
    if (groups.length < 2 || groups.length > MOST_CASES) continue;

    const owners = traitOwners(
      columns.filter((column) => column !== tag),
      groups,
    );
    const named = TAG_NAMES.test(wordsOf(tag.name).join('').replace(/^\W+/, ''));
    const proven = groups.every(
      (rows, i) =>
        rows.length >= CASE_EVIDENCE && owners.some((cases) => cases.length === 1 && cases[0] === i),
    );
    // Of tags that explain as much, the one with the fewest cases is the real one.
    const score = owners.length / groups.length + (named ? 1 : 0);
    if ((named ? owners.length > 0 : proven) && score > (best?.score ?? 0)) {
      best = {
        tag,
        cases: new Map(groups.map((rows) => [commonest(rows.map((row) => names[row]!)), rows])),
        evidence: evidenceFor(columns, groups),
        score,
      };
    }
  }
  return best;
}

function evidenceFor(columns: Column[], groups: number[][]): Union['evidence'] {
  if (groups.every((rows) => rows.length >= CASE_EVIDENCE)) return 'closed';
  // Two lone objects may well differ by chance, but hardly so that each has a key that the other lacks.
  const ownsKey = (rows: number[]): boolean =>
    columns.some(({ cells }) => cells.size === rows.length && rows.every((row) => cells.has(row)));
  const attested = groups.filter((rows) => rows.length >= CASE_EVIDENCE).length >= 2;
  return attested || groups.every(ownsKey) ? 'open' : 'thin';
}

/** For each trait that all the objects of some cases have and no others do: those cases. */
function traitOwners(columns: Column[], groups: number[][]): number[][] {
  return columns.flatMap(({ cells }) => {
    const traits = groups.map((rows) => new Set(rows.map((row) => traitOf(cells.get(row)))));
    const distinct = new Set(traits.flatMap((set) => [...set]));
    if (distinct.size === 1) return [];
    return [...distinct].flatMap((trait) => {
      const cases = [...traits.keys()].filter((i) => traits[i]!.has(trait));
      // One object with one odd field proves nothing, unless every case is as small.
      const attested = cases.some((i) => groups[i]!.length > 1) || groups.every((rows) => rows.length <= 2);
      return trait !== 'absent' && attested && cases.every((i) => traits[i]!.size === 1) ? [cases] : [];
    });
  });
}

/** How a value is built, but not how it is spelt: `"1"` and `1` are alike, and so are one item and a list. */
function traitOf(value: Raw | undefined): string {
  if (value === undefined || value === null) return 'absent';
  let depth = 0;
  let inner: Raw | undefined = value;
  for (; Array.isArray(inner); depth++) inner = inner[0];
  return depth > 1
    ? `depth ${depth}`
    : inner !== undefined && kindOf(inner) === 'object'
      ? 'object'
      : 'value';
}
