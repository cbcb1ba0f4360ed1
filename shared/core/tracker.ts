import type { Issue, IssueCode } from '../issue.js';
import { describe, type Raw, type RawObject } from '../json/raw.js';
import type { Syntax } from '../json/syntax.js';
import { LIMITS, sizeText } from '../limits.js';
import { extendPath } from '../path.js';
import { Counters, type Coercion, type PathStep } from './counters.js';
import { FAIL, failed, type Fail } from './fail.js';
import { NO_TEXT_RULES, type TextRules } from './text-rules.js';

/** What a feed asks of all its converters. */
export interface FeedRules {
  readonly syntax: Syntax;
  readonly nulls: readonly Raw[];
  readonly text: TextRules;
  /** Whether the feed has functions of the user's, which can see a value's context. */
  readonly hasUserCode: boolean;
  /** Turns a dialect's spellings into plain JSON, at every depth. */
  readonly rewrite?: (raw: Raw) => Raw;
  /** Whether an object is a dialect's way to write null. */
  readonly isNull?: (object: RawObject) => boolean;
  /** Where one plain value is declared: the value that an object boxes, or undefined. */
  readonly unbox?: (object: RawObject) => Raw | undefined;
  /** The part of a union's tag that picks the case. */
  readonly tagName?: (tag: string) => string;
  /** Whether a key belongs to the format, and so is no unknown field. */
  readonly isMarkup?: (key: string) => boolean;
}

/** What a converter can know of a record beyond its value. */
export interface Surroundings {
  readonly dropKey: string;
  readonly lookups: ReadonlyMap<string, { readonly rows: Raw[] }>;
  readonly place: { index: number; line: number; column: number; key: string | undefined };
  /** The envelope as far as it could be read, and why it may lack fields. With `starred`, a key that a `*` of `records` matched is spelt `*`. */
  envelope(starred?: boolean): { value: Raw | undefined; problem: string | undefined };
  /** Resolves references, where the feed has them. */
  readonly references: References | undefined;
}

export interface References {
  /** The value that `raw` refers to, `raw` itself if it is no reference, or why it leads nowhere. */
  resolve(raw: Raw): Raw | Error;
  /** At least how many bytes a value takes with all its references expanded. */
  expandedSize(raw: Raw): number;
}

/** Thrown to give up on a record once there is nothing more worth reporting. */
export const STOP = Symbol('stop');

/** The state of converting a drop's records, one after another. */
export class Tracker {
  readonly counters = new Counters();
  /** In clean names. */
  readonly path: PathStep[] = [];
  issues: Issue[] = [];
  /** The object whose field is being converted, where the feed has user code to ask for it. */
  parent: RawObject | undefined;
  /** The keys of this object that an enclosing converter answers for, so that they are not unknown. */
  accounted: { object: RawObject; covers: (key: string) => boolean } | undefined;
  /** How many recursive converters are running. */
  recursion = 0;
  /** The text rules that have been applied, and those of the feed that a `.pipe()` must not repeat, as bits. */
  textRulesUsed = 0;
  textRulesSpent = 0;
  /** Whether the value is on its way into a converter that redacts. */
  concealing = false;
  /** Whether settling a value has only null to look for. */
  readonly plain: boolean;
  /** Whether the feed leaves alone what a node's `verbatim` passes. */
  readonly takesVerbatim: boolean;
  private expansion = 0;
  private expanding = false;

  constructor(
    readonly rules: FeedRules,
    readonly around: Surroundings,
  ) {
    this.plain = rules.nulls.length === 0 && !rules.isNull && !around.references;
    this.takesVerbatim = this.plain && rules.text === NO_TEXT_RULES;
  }

  /** Starts on the next record. */
  reset(): void {
    this.counters.nextRecord();
    if (this.issues.length > 0) this.issues = [];
    if (this.path.length > 0) this.path.length = 0;
    this.parent = this.accounted = undefined;
    this.recursion = this.expansion = this.textRulesSpent = 0;
    this.expanding = this.concealing = false;
  }

  fail(code: IssueCode, message: string): Fail {
    let path = '';
    for (const step of this.path) path = extendPath(path, typeof step === 'object' ? step.key : step);
    this.issues.push({ code, path, message });
    if (code === 'limit' || this.issues.length >= LIMITS.issuesPerRecord) throw STOP;
    return FAIL;
  }

  /** Runs `work`. Where that fails, for any cause but a limit, takes back its issues and counts. */
  attempt<T>(work: () => T | Fail): T | Fail {
    const { issues, path, counters, parent, accounted, recursion, textRulesSpent, concealing } = this;
    const issueCount = issues.length;
    const depth = path.length;
    const { mark } = counters;
    try {
      const result = work();
      if (!failed(result)) return result;
    } catch (signal) {
      if (signal !== STOP || issues.at(-1)!.code === 'limit') throw signal;
      path.length = depth;
      Object.assign(this, { parent, accounted, recursion, textRulesSpent, concealing });
    }
    issues.length = issueCount;
    counters.forgetSince(mark);
    return FAIL;
  }

  /** Reports a value of the wrong JSON type. */
  wrongType(expected: string, raw: Raw, hint = ''): Fail {
    const help =
      hint || (Array.isArray(raw) && raw.length > 1 ? 'If there can be several, declare a c.list().' : '');
    return this.unexpected('type', expected, raw, help);
  }

  unexpected(code: IssueCode, expected: string, raw: Raw, hint = ''): Fail {
    return this.fail(code, `Expected ${expected}, found ${describe(raw)}.${hint && ` ${hint}`}`);
  }

  missing(expected: string, found: Raw | undefined): Fail {
    const hint = this.path.length > 0 ? ' If it may be absent, add .optional() or .default(value).' : '';
    return this.fail(
      'missing',
      `Expected ${expected}, found ${found === undefined ? 'nothing' : describe(found)}.${hint}`,
    );
  }

  /** Fails at a step below the current path. */
  failAt(step: PathStep, code: IssueCode, message: string): Fail {
    this.path.push(step);
    this.fail(code, message);
    this.path.pop();
    return FAIL;
  }

  coerced(kind: Coercion): void {
    this.counters.coerced(this.path, kind);
  }

  /** The target of a reference, or the value itself. From the first reference on, all that is read counts as expansion. */
  follow(raw: Raw): Raw | Fail {
    const { references } = this.around;
    if (!references) return raw;
    const target = references.resolve(raw);
    if (target instanceof Error) return this.fail('reference', target.message);
    if (target !== raw) {
      this.expanding = true;
      this.coerced('reference');
    }
    if (this.expanding)
      this.expand(
        typeof target === 'string'
          ? target.length + 3
          : Array.isArray(target)
            ? 3
            : typeof target === 'object'
              ? 8
              : 2,
      );
    return target;
  }

  /** Counts bytes that the record gains from references, lookups or exponents, before they are made. */
  expand(bytes: number): void {
    this.checkRoom(bytes);
    this.expansion += bytes;
  }

  checkRoom(bytes: number): void {
    if (this.expansion + bytes <= LIMITS.recordBytes) return;
    this.fail(
      'limit',
      `With its references, lookups and exponents written out, the record is over the limit of ${sizeText(LIMITS.recordBytes)}.`,
    );
  }
}
