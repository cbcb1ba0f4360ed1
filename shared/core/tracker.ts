import type { Issue, IssueCode } from '../issue.js';
import { describe, isScalar, type Raw, type RawObject } from '../json/raw.js';
import type { Syntax } from '../json/syntax.js';
import { LIMITS, sizeText } from '../limits.js';
import { extendPath } from '../path.js';
import { Counters, FieldKey, type Coercion, type PathStep } from './counters.js';
import { dialectHint } from './dialect-hint.js';
import { FAIL, failed, type Fail } from './fail.js';
import { redacts, type Node } from './node.js';
import type { Enclosing } from './reading.js';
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
  /** For a dialect that gives every value a type: whether a record has such values. */
  readonly isTyped?: (raw: Raw) => boolean;
  /** `rewrite` without those dialects. */
  readonly rewriteData?: (raw: Raw) => Raw;
  /** Whether an object is a dialect's way to write null. */
  readonly isNull?: (object: RawObject) => boolean;
  /** Where one plain value is declared: the value that an object boxes, or undefined. */
  readonly unbox?: (object: RawObject) => Raw | undefined;
  /** Whether a key of such a box is the value's, and no attribute. */
  readonly isContent?: (key: string) => boolean;
  /** The part of a union's tag that picks the case. */
  readonly tagName?: (tag: string) => string;
  /** Whether a key belongs to the format, and so is no unknown field. */
  readonly isMarkup?: (key: string) => boolean;
  /** A key among those that is data too: the `idKey` of references, where that is a plain word. */
  readonly dataKey?: string;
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
  /** Set where a union or a field has handed on its object. It bears on that object alone. */
  enclosing: Enclosing | undefined;
  /** The converter of the whole record, and the record as it was written. */
  shape: Node | undefined;
  record: Raw = null;
  /** The texts of the record that a typed dialect has declared to be text. */
  dataTexts: Set<string> | 'all' | undefined;
  /** The latest list that was made of a repeated key's values, and those values. */
  repeated: { list: Raw[]; values: Raw[] } | undefined;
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
    /** Whether nothing but the writer will look at the value being converted. */
    public onlyWritten = false,
  ) {
    this.plain = rules.nulls.length === 0 && !rules.isNull && !around.references;
    this.takesVerbatim = this.plain && rules.text === NO_TEXT_RULES;
  }

  /** Starts on the next record. */
  reset(): void {
    this.counters.nextRecord();
    if (this.issues.length > 0) this.issues = [];
    if (this.path.length > 0) this.path.length = 0;
    this.parent = this.enclosing = this.dataTexts = this.repeated = undefined;
    this.recursion = this.expansion = this.textRulesSpent = 0;
    this.expanding = this.concealing = false;
  }

  /** Converts a value that the caller will look into, so that there is no `MemberList` in it. */
  asObjects<T>(convert: () => T): T {
    const { onlyWritten } = this;
    this.onlyWritten = false;
    try {
      return convert();
    } finally {
      this.onlyWritten = onlyWritten;
    }
  }

  pathText(): string {
    let path = '';
    for (const step of this.path) path = extendPath(path, typeof step === 'object' ? step.key : step);
    return path;
  }

  fail(code: IssueCode, message: string): Fail {
    this.issues.push({ code, path: this.pathText(), message });
    if (code === 'limit' || this.issues.length >= LIMITS.issuesPerRecord) throw STOP;
    return FAIL;
  }

  /** Runs `work`. Where that fails, for any cause but a limit, takes back its issues and counts. */
  attempt<T>(work: () => T | Fail): T | Fail {
    const { issues, path, counters, parent, enclosing, recursion, textRulesSpent, concealing } = this;
    const issueCount = issues.length;
    const depth = path.length;
    const { mark } = counters;
    try {
      const result = work();
      if (!failed(result)) return result;
    } catch (signal) {
      if (signal !== STOP || issues.at(-1)!.code === 'limit') throw signal;
      path.length = depth;
      Object.assign(this, { parent, enclosing, recursion, textRulesSpent, concealing });
    }
    issues.length = issueCount;
    counters.forgetSince(mark);
    return FAIL;
  }

  /** Runs `work`, and takes back its issues and counts in any case. */
  quietly(work: () => unknown): void {
    this.attempt(() => (work(), FAIL));
  }

  /** Whether a message must not show this value, since it may be one that the feed redacts, or hold one. */
  conceals(raw: Raw): boolean {
    if (!this.shape || !redacts(this.shape) || raw === null || !isScalar(raw)) return false;
    if (this.concealing || (typeof raw === 'string' && /^\s*[[{]/.test(raw))) return true;
    return this.path.findLast((step) => step instanceof FieldKey)?.field.isSecret() ?? true;
  }

  /** A value as a message names it. */
  describe(raw: Raw): string {
    if (!this.conceals(raw)) return describe(raw);
    return `${typeof raw === 'string' ? 'text' : typeof raw === 'boolean' ? 'a boolean' : 'a number'} (redacted)`;
  }

  /** Reports a value of the wrong JSON type. */
  wrongType(expected: string, raw: Raw, hint = ''): Fail {
    const help =
      hint || (Array.isArray(raw) && raw.length > 1 ? 'If there can be several, declare a c.list().' : '');
    return this.unexpected('type', expected, raw, help);
  }

  unexpected(code: IssueCode, expected: string, raw: Raw, hint = ''): Fail {
    const help = dialectHint(raw, this.rules) ?? hint;
    return this.fail(code, `Expected ${expected}, found ${this.describe(raw)}.${help && ` ${help}`}`);
  }

  missing(expected: string, found: Raw | undefined, remedy?: string): Fail {
    const hint =
      remedy ?? (this.path.length > 0 ? 'If it may be absent, add .optional() or .default(value).' : '');
    return this.fail(
      'missing',
      `Expected ${expected}, found ${found === undefined ? 'nothing' : this.describe(found)}.${hint && ` ${hint}`}`,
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
