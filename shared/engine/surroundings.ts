import type { References, Surroundings } from '../core/tracker.js';
import type { Feed } from '../feed/feed.js';
import { Parser } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { ParseFailure } from '../json/syntax.js';
import { ancestorsOf, type Envelope, type Frame } from '../reader/records/frame.js';
import { Grafter } from './graft.js';
import { DocumentReferences } from './references.js';

type Parsed = ReturnType<Surroundings['envelope']>;

const NONE: Parsed = { value: undefined, problem: undefined };

/** What has been made of one ancestor so far. */
interface Ancestor {
  readonly envelope: Envelope;
  asWritten: Parsed | undefined;
  rewritten: Parsed | undefined;
}

/** What surrounds the frame that is being converted. An ancestor is parsed once, and only if something reads it. */
export class FrameSurroundings implements Surroundings {
  place: Surroundings['place'] = { index: 0, line: 1, column: 1, key: undefined };
  references: References | undefined;
  private readonly parser: Parser;
  /** From the inside out. */
  private chain: Ancestor[] = [];
  private document: Ancestor | undefined;
  private narrowed: Parsed | undefined;
  private starred: Parsed | undefined;
  /** One for each of those two, since they are in use together. */
  private readonly grafters = [new Grafter(), new Grafter()];

  constructor(
    private readonly feed: Feed,
    readonly dropKey: string,
    readonly lookups: Surroundings['lookups'],
  ) {
    const { syntax } = feed.reader;
    // The records in a document may each be as deep as the limit.
    this.parser = new Parser({ ...syntax, depth: 2 * syntax.depth });
    this.enterDocument(undefined);
  }

  moveTo(frame: Frame): void {
    this.place = frame;
    const before = this.chain;
    if (frame.envelope === before[0]?.envelope) return;
    this.chain = ancestorsOf(frame.envelope).map((envelope, i, { length }) => {
      const known = before[before.length - length + i];
      return known?.envelope === envelope ? known : { envelope, asWritten: undefined, rewritten: undefined };
    });
    this.narrowed = this.starred = undefined;
    if (!this.references) return;
    const document = this.chain.find(({ envelope }) => envelope.isDocument) ?? this.chain.at(-1);
    if (document !== this.document) this.enterDocument(document);
  }

  envelope(starred = false): Parsed {
    if (typeof this.feed.reader.records !== 'object' || this.chain.length === 0) return NONE;
    return starred ? (this.starred ??= this.narrow(true)) : (this.narrowed ??= this.narrow(false));
  }

  /** Puts each ancestor in the one around it, in place of the list, object or text that held it. */
  private narrow(starred: boolean): Parsed {
    const { chain } = this;
    const grafter = this.grafters[Number(starred)]!;
    let whole = this.rewritten(chain[0]!);
    for (let i = 1; i < chain.length; i++) {
      const link = chain[i - 1]!.envelope.link!;
      const keys = starred && link.starred ? link.keys.with(-1, '*') : link.keys;
      const outer = this.rewritten(chain[i]!);
      whole = {
        value: grafter.graft(outer.value, keys, whole.value ?? null),
        problem: whole.problem ?? outer.problem,
      };
    }
    return whole;
  }

  private enterDocument(document: Ancestor | undefined): void {
    const { references, rules } = this.feed;
    this.document = document;
    this.references =
      references && new DocumentReferences(references, () => this.rootOf(document), rules.rewrite);
  }

  private rootOf(document: Ancestor | undefined): Raw | Error {
    const { value, problem } = document ? this.asWritten(document) : NONE;
    return value === undefined || problem
      ? new Error(`The reference cannot be followed, since its document is damaged. ${problem ?? ''}`.trim())
      : value;
  }

  private rewritten(ancestor: Ancestor): Parsed {
    const { rewrite } = this.feed.rules;
    const written = this.asWritten(ancestor);
    if (!rewrite || written.value === undefined) return written;
    return (ancestor.rewritten ??= { value: rewrite(written.value), problem: written.problem });
  }

  private asWritten(ancestor: Ancestor): Parsed {
    if (ancestor.asWritten) return ancestor.asWritten;
    const { bytes, problem } = ancestor.envelope;
    const value = ancestor.envelope.value ?? this.parser.parse(bytes, 0, bytes.length);
    return (ancestor.asWritten =
      value instanceof ParseFailure
        ? { value: undefined, problem: problem ?? value.message }
        : { value, problem });
  }
}
