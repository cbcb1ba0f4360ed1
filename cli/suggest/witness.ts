import { Converter } from '../../shared/core/converter.js';
import { Counters, MapKey, type PathStep } from '../../shared/core/counters.js';
import { FAIL, failed, type Fail } from '../../shared/core/fail.js';
import { convertAbsent } from '../../shared/core/node.js';
import { Tracker } from '../../shared/core/tracker.js';
import type { Issue, IssueCode } from '../../shared/issue.js';
import type { Raw } from '../../shared/json/raw.js';
import { extendPath } from '../../shared/path.js';
import type { Slot } from './config/trace.js';

/** What happened at one slot, for one value. */
export interface Visit {
  readonly slot: Slot;
  /** Undefined where the key was missing. */
  readonly written: Raw | undefined;
  /** Out of its boxes. Undefined where it was absent. */
  settled: Raw | undefined;
  /** The issues that are its own, and no inner slot's. `below`: of a key in it, such as a union's tag. */
  faults?: (Issue & { below: boolean })[];
  /** The keys that lead to each of its undeclared fields. */
  unknown?: string[][];
  /** Folded as in receipts. It is set with the first fault or undeclared field. */
  path?: string;
}

class ListeningCounters extends Counters {
  constructor(private readonly onUnknown: (path: readonly PathStep[]) => void) {
    super();
  }

  override unknownField(path: readonly PathStep[]): void {
    this.onUnknown(path);
  }
}

/** Tracks a conversion, and notes which slot each value, issue and undeclared field belongs to. */
export class Witness extends Tracker {
  override readonly counters = new ListeningCounters((path) => this.noteUnknown(path));
  /** Of the current record. */
  visits: Visit[] = [];
  private readonly open: { visit: Visit; depth: number }[] = [];

  override reset(): void {
    super.reset();
    this.visits = [];
    this.open.length = 0;
  }

  override fail(code: IssueCode, message: string): Fail {
    const entered = this.entered();
    const below = this.path.length > (entered?.depth ?? 0);
    if (code === 'unknown_field') this.noteUnknown(this.path);
    else if (entered) (entered.visit.faults ??= []).push({ code, message, path: folded(this.path), below });
    // A reject has room for only so many issues, and here all are wanted.
    if (code === 'limit') return super.fail(code, message);
    this.issues.push({ code, message, path: folded(this.path) });
    return FAIL;
  }

  /** An issue that the feed catches needs no remedy. */
  override attempt<T>(work: () => T | Fail): T | Fail {
    const from = this.visits.length;
    const outer = this.open.at(-1)?.visit;
    const faults = outer?.faults?.slice();
    const result = super.attempt(work);
    if (!failed(result)) return result;
    this.visits.length = from;
    if (outer) outer.faults = faults;
    return result;
  }

  begin(slot: Slot, written: Raw | undefined): Visit {
    const visit = { slot, written, settled: undefined };
    this.visits.push(visit);
    return visit;
  }

  within<T>(visit: Visit, work: () => T): T {
    this.open.push({ visit, depth: this.path.length });
    const result = work();
    this.open.pop();
    return result;
  }

  private noteUnknown(path: readonly PathStep[]): void {
    const entered = this.entered();
    if (entered) (entered.visit.unknown ??= []).push(path.slice(entered.depth).map(keyOf));
  }

  private entered(): { visit: Visit; depth: number } | undefined {
    const entered = this.open.at(-1);
    if (entered) entered.visit.path ??= folded(this.path.slice(0, entered.depth));
    return entered;
  }
}

/** A slot's converter, which also tells a `Witness` what it meets. */
export function watch(slot: Slot): Converter<unknown> {
  const { node } = slot.converter;
  return new Converter({
    ...node,
    verbatim: undefined,
    leadingWith: undefined,
    settle(written, tracker) {
      if (!(tracker instanceof Witness)) return node.settle(written, tracker);
      const visit = tracker.begin(slot, written);
      const settled = tracker.within(visit, () => node.settle(written, tracker));
      if (!failed(settled)) visit.settled = settled;
      return settled;
    },
    convert(raw, tracker) {
      if (!(tracker instanceof Witness)) return node.convert(raw, tracker);
      const visit = tracker.visits.findLast((one) => one.slot === slot) ?? tracker.begin(slot, raw);
      return tracker.within(visit, () => node.convert(raw, tracker));
    },
    absent(tracker, found) {
      const work = (): unknown => convertAbsent(node, found, tracker);
      return tracker instanceof Witness ? tracker.within(tracker.begin(slot, found), work) : work();
    },
  });
}

function keyOf(step: PathStep): string {
  return typeof step === 'object' ? step.key : String(step);
}

function folded(path: readonly PathStep[]): string {
  return path.reduce<string>((text, step) => {
    if (typeof step === 'number') return `${text}[]`;
    return step instanceof MapKey ? `${text}${text && '.'}*` : extendPath(text, keyOf(step));
  }, '');
}
