import type { Converter } from '../core/converter.js';
import { FAIL, failed } from '../core/fail.js';
import { LookupError } from '../core/lookup-error.js';
import { allNodes } from '../core/node.js';
import { NO_TEXT_RULES } from '../core/text-rules.js';
import { Tracker, type Surroundings } from '../core/tracker.js';
import { convertValue } from '../engine/convert-value.js';
import { DocumentReferences } from '../engine/references.js';
import type { Feed } from '../feed/feed.js';
import { withoutNulls } from '../feed/without-nulls.js';
import { wholeIssue, type Issue } from '../issue.js';
import type { Raw } from '../json/raw.js';
import { JSON5 } from '../json/syntax.js';
import { refuse } from '../option-checks.js';
import { Copier, NotData, rawOf } from './raw-of.js';
import { shortCutOf, type ShortCut } from './short-cut.js';

/** A clean value, or all that is wrong with the raw one. */
export type Result<T> = { ok: true; value: T } | { ok: false; issues: Issue[] };

/** @internal */
export type Shape = Converter<unknown> | Feed;

type Rules = Pick<Feed, 'node' | 'rules' | 'skip' | 'omitNulls' | 'references' | 'lookupNeeds'>;

const FIRST_PLACE: Surroundings['place'] = { index: 0, line: 1, column: 1, key: undefined };
const NO_TABLES: Surroundings['lookups'] = new Map();

/** What surrounds a value that is in no drop. It is its own document, for references. */
class LoneSurroundings implements Surroundings {
  dropKey = '';
  lookups = NO_TABLES;
  place = FIRST_PLACE;
  references: Surroundings['references'];

  constructor(private readonly wantsEnvelope: boolean) {}

  /** To call it absent would give a default in place of what the real envelope says. */
  envelope(): ReturnType<Surroundings['envelope']> {
    const problem = 'A single record has none. Give the whole drop to read().';
    return { value: undefined, problem: this.wantsEnvelope ? problem : undefined };
  }
}

/** @internal All that converting one value takes, made once for each converter or feed. */
export class PreparedShape {
  readonly feed: Feed | undefined;
  readonly lookupFiles: readonly string[];
  private readonly rules: Rules;
  private readonly defaultKey: string;
  private readonly wantsEnvelope: boolean;
  private readonly shortCut: ShortCut | undefined;
  /** Undefined while it is in use, since a user's function may convert with the same shape. */
  private idle: Tracker | undefined;

  constructor(shape: Shape) {
    const feed = (this.feed = 'reader' in shape ? shape : undefined);
    const nodes = allNodes('The converter', shape.node);
    if (shape.node.origins)
      refuse('The converter', '.from() works only on a field of c.object(). Move it there.');
    this.rules = feed ?? {
      node: shape.node,
      rules: {
        syntax: JSON5,
        nulls: [],
        text: NO_TEXT_RULES,
        hasUserCode: nodes.some(({ needs }) => needs.context),
      },
      skip: undefined,
      omitNulls: false,
      references: undefined,
      lookupNeeds: nodes.flatMap(({ needs }) => needs.lookup ?? []),
    };
    this.lookupFiles = [...new Set(this.rules.lookupNeeds.map(({ file }) => file))];
    this.defaultKey = defaultKeyOf(feed);
    this.wantsEnvelope =
      typeof feed?.reader.records === 'object' || nodes.some(({ needs }) => needs.envelope);
    const { rewrite, unbox, isMarkup, hasUserCode } = this.rules.rules;
    const changesValues = !this.newTracker().takesVerbatim || rewrite || unbox || isMarkup;
    // A user's function must not run twice for one value.
    this.shortCut = changesValues || hasUserCode || this.rules.skip ? undefined : shortCutOf(shape.node);
  }

  /** Converts a JavaScript value. */
  convert(value: unknown, key?: string, tables?: Surroundings['lookups']): Result<unknown> {
    const clean = typeof value === 'object' && value !== null ? this.tryShortCut(value, key, tables) : FAIL;
    if (!failed(clean)) return { ok: true, value: clean };
    const raw = rawOf(value);
    return raw instanceof NotData ? { ok: false, issues: [raw.issue()] } : this.convertRaw(raw, key, tables);
  }

  convertRaw(
    raw: Raw,
    key?: string,
    tables?: Surroundings['lookups'],
    place?: Surroundings['place'],
  ): Result<unknown> {
    const { references, rules } = this.rules;
    const tracker = this.takeTracker(key, tables, place);
    (tracker.around as LoneSurroundings).references &&= new DocumentReferences(
      references!,
      () => raw,
      rules.rewrite,
    );
    const unusable = this.checkTables(tracker);
    const value = unusable ? FAIL : convertValue(this.rules, raw, tracker);
    this.idle = tracker;
    if (failed(value)) return { ok: false, issues: unusable ? [unusable] : [...tracker.issues] };
    if (value !== undefined || !this.feed) return { ok: true, value };
    return { ok: false, issues: [wholeIssue('custom', "The feed's `skip` passes this record over.")] };
  }

  private tryShortCut(value: object, key?: string, tables?: Surroundings['lookups']): unknown {
    const { shortCut } = this;
    if (!shortCut) return FAIL;
    const tracker = this.takeTracker(key, tables);
    try {
      const clean = this.checkTables(tracker) ? FAIL : shortCut(value, 0, new Copier(), tracker);
      return this.rules.omitNulls && !failed(clean) ? withoutNulls(clean) : clean;
    } catch {
      // The usual way meets the same fault, and reports it in its place.
      return FAIL;
    } finally {
      this.idle = tracker;
    }
  }

  private takeTracker(key = this.defaultKey, tables = NO_TABLES, place = FIRST_PLACE): Tracker {
    const tracker = this.idle ?? this.newTracker();
    this.idle = undefined;
    const around = tracker.around as LoneSurroundings;
    around.dropKey = key;
    around.lookups = tables;
    around.place = place;
    tracker.reset();
    return tracker;
  }

  private newTracker(): Tracker {
    const { references, rules } = this.rules;
    const around = new LoneSurroundings(this.wantsEnvelope);
    around.references = references && new DocumentReferences(references, () => null, undefined);
    return new Tracker(rules, around);
  }

  private checkTables(tracker: Tracker): Issue | undefined {
    if (this.lookupFiles.length === 0) return undefined;
    const missing = this.lookupFiles.find((file) => !tracker.around.lookups.has(file));
    if (missing !== undefined) return tableNotGiven(missing).issue;
    try {
      for (const need of this.rules.lookupNeeds) need.prepare(tracker);
      return undefined;
    } catch (error) {
      if (error instanceof LookupError) return error.issue;
      throw error;
    }
  }
}

const prepared = new WeakMap<Shape, PreparedShape>();

/** @internal `check` sees a shape only the first time. */
export function prepare(shape: Shape, check?: (shape: unknown) => void): PreparedShape {
  let known = prepared.get(shape);
  if (!known) {
    check?.(shape);
    prepared.set(shape, (known = new PreparedShape(shape)));
  }
  return known;
}

/** @internal The key that an example has. */
export function defaultKeyOf(feed: Feed | undefined): string {
  return feed ? `${feed.name}/example.json` : 'example.json';
}

/** @internal */
export function tableNotGiven(file: string): LookupError {
  const option = `{ lookups: { ${JSON.stringify(file)}: text } }`;
  return new LookupError(file, `is missing. Pass ${option} to convert(), parse() or read().`);
}
