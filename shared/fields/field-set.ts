import { FAIL, failed } from '../core/fail.js';
import type { Node } from '../core/node.js';
import type { Enclosing, SideReader } from '../core/reading.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { quote, type RawObject } from '../json/raw.js';
import { extendPath } from '../path.js';
import { compileFields, type FieldsReader, type Lead } from './compile-fields.js';
import { Field } from './field.js';
import { looseKey, Matches } from './key-index.js';
import { PathTree } from './path-tree.js';
import { handleUnknown, type UnknownPolicy } from './unknown-fields.js';
import { enclosingOf, readingOf, visitOf, type Visit } from './visit.js';

/** A field as it was declared. `origins` replaces its node's own. */
export interface Declaration {
  name: string;
  node: Node;
  origins?: readonly Origin[];
}

/** `expanded` is false where the object was made from a shorthand. */
export type ObjectReader = (object: RawObject, expanded: boolean, tracker: Tracker) => unknown;

/** The fields of one object, and what becomes of its other keys. */
export class FieldSet {
  readonly fields: Field[] = [];
  private readonly names: string[];
  private readonly tree: PathTree;
  private readonly withLaterSources: Field[];
  // These two wait for the first record, since a recursive field is not defined before.
  private besides: SideReader[] | undefined;
  private secrets: string[] | undefined;

  constructor(
    declarations: readonly Declaration[],
    private readonly unknown: UnknownPolicy,
    exact: boolean,
  ) {
    const { fields } = this;
    this.tree = new PathTree(exact);
    for (const { name, node, origins } of declarations)
      fields.push(new Field(name, node, this.tree, origins, fields));
    this.names = fields.map(({ name }) => name);
    this.withLaterSources = fields.filter(({ routes }) => routes.length > 1);
  }

  /** Gives a function that makes the clean object, after the key and text in `lead`. */
  reader(lead?: Lead): ObjectReader {
    const { fields, names, unknown } = this;
    const { index } = this.tree;
    let readFields: FieldsReader | undefined;
    return (object, expanded, tracker) => {
      const enclosing = enclosingOf(object, tracker);
      const loan = enclosing?.loan;
      const visit = visitOf(object, index, expanded, loan?.reading);
      const clean = (readFields ??= compileFields(fields, lead))(visit, tracker);
      if (failed(clean)) this.explainLooseKeys(visit, tracker);
      const { unread } = visit;
      if (!loan && (!unread || (unread.length === 1 && object.keys[unread[0]!] === enclosing?.tags[0]?.key)))
        return clean;
      this.completeReading(visit, enclosing, tracker);
      if (loan) return clean;
      return handleUnknown(visit, unknown, names, failed(clean) ? {} : clean, tracker) ? clean : FAIL;
    };
  }

  /** Even with exact keys it claims each spelling of a redacted one, which another object might else keep. */
  claims(key: string): boolean {
    const { index } = this.tree;
    if (index.knows(key) || this.fields.some((field) => field.borrows(key))) return true;
    return index.exact && this.secretKeys().includes(looseKey(key));
  }

  private secretKeys(): string[] {
    return (this.secrets ??= this.fields.flatMap((field) => field.secretKeys()));
  }

  satisfiedBy(object: RawObject): boolean {
    const found = this.tree.index.match(object);
    return this.fields.every(
      ({ node, routes }) =>
        !node.required() || routes.some((route) => !route || (found[route.slot] ?? null) !== null),
    );
  }

  /** Marks what reading the fields did not. */
  private completeReading(visit: Visit, enclosing: Enclosing | undefined, tracker: Tracker): void {
    for (const field of this.withLaterSources) field.markLaterSources(visit, tracker);
    for (const reader of (this.besides ??= sideReadersOf(this.fields)))
      reader.markIn(readingOf(visit), tracker);
    if (enclosing) for (const tag of enclosing.tags) tag.markIn(readingOf(visit), tracker);
    const loan = enclosing?.loan;
    if (loan || this.unknown === 'keep') for (const key of this.secretKeys()) readingOf(visit).hide(key);
    if (!loan) return;
    const unread = new Set(visit.unread);
    visit.object.keys.forEach((key, i) => unread.has(i) || loan.reading.mark(key, 'read'));
    loan.itemized = true;
  }

  /** A key such as `_id` is often no spelling of `id`, but a field of the system that wrote it. */
  private explainLooseKeys({ found }: Visit, tracker: Tracker): void {
    for (const { name, firstSlot } of this.fields) {
      const match = found[firstSlot];
      if (!(match instanceof Matches) || !match.loose || match.keys.length > 1) continue;
      const key = match.keys[0]!;
      if (key.startsWith('_') === this.tree.index.names[firstSlot]!.startsWith('_')) continue;
      const path = extendPath(tracker.pathText(), name);
      const issue = tracker.issues.findLast((one) => one.path === path);
      if (issue)
        issue.message += ` It was read from ${quote(key)}: if that is another field, give the object \`keys: 'exact'\`.`;
    }
  }
}

/** What the converters of these fields read beside their own values. Those inside an inner object read from that. */
function sideReadersOf(fields: readonly Field[]): SideReader[] {
  const nodes = new Set(fields.map(({ node }) => node));
  for (const node of nodes) if (!node.children.names) for (const child of node.children()) nodes.add(child);
  return [...nodes].flatMap(({ needs }) => needs.beside ?? []);
}
