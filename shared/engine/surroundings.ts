import type { References, Surroundings } from '../core/tracker.js';
import type { Feed } from '../feed/feed.js';
import { parse } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { ParseFailure } from '../json/syntax.js';
import type { Envelope, Frame } from '../reader/records/frame.js';
import { DocumentReferences } from './references.js';

type Parsed = ReturnType<Surroundings['envelope']>;

const NONE: Parsed = { value: undefined, problem: undefined };

/** What surrounds the frame that is being converted. An envelope is parsed once, and only if something reads it. */
export class FrameSurroundings implements Surroundings {
  place: Surroundings['place'] = { index: 0, line: 1, column: 1, key: undefined };
  references: References | undefined;
  private current: Envelope | undefined;
  private asWritten: Parsed | undefined;
  private rewritten: Parsed | undefined;

  constructor(
    private readonly feed: Feed,
    readonly dropKey: string,
    readonly lookups: Surroundings['lookups'],
  ) {
    this.enter(undefined);
  }

  moveTo(frame: Frame): void {
    this.place = frame;
    if (frame.envelope !== this.current) this.enter(frame.envelope);
  }

  envelope(): Parsed {
    if (typeof this.feed.reader.records !== 'object') return NONE;
    const { value, problem } = this.parsed();
    const { rewrite } = this.feed.rules;
    return (this.rewritten ??= { value: value !== undefined && rewrite ? rewrite(value) : value, problem });
  }

  private enter(envelope: Envelope | undefined): void {
    const { references, rules } = this.feed;
    this.current = envelope;
    this.asWritten = this.rewritten = undefined;
    this.references = references && new DocumentReferences(references, () => this.document(), rules.rewrite);
  }

  private document(): Raw | Error {
    const { value, problem } = this.parsed();
    return value === undefined || problem
      ? new Error(`The reference cannot be followed, since its document is damaged. ${problem ?? ''}`.trim())
      : value;
  }

  private parsed(): Parsed {
    if (!this.current) return NONE;
    if (!this.asWritten) {
      const { bytes, problem } = this.current;
      const { syntax } = this.feed.reader;
      // The records in a document may each be as deep as the limit.
      const value = parse(bytes, 0, bytes.length, { ...syntax, depth: 2 * syntax.depth });
      this.asWritten =
        value instanceof ParseFailure
          ? { value: undefined, problem: problem ?? value.message }
          : { value, problem };
    }
    return this.asWritten;
  }
}
