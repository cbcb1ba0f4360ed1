import { wholeIssue, type Issue } from '../../issue.js';
import { parse } from '../../json/parser.js';
import { ParseFailure, type Syntax } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import type { Envelope } from './frame.js';

const TOO_BIG = `The envelope, records aside, is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`;

/** Rebuilds an ancestor as JSON, with null where the path goes on. It is valid JSON after every member. */
export class EnvelopeText {
  /** The first few top-level keys, for messages. */
  readonly keys: string[] = [];
  private readonly pieces: string[] = [];
  private readonly closers: string[] = [];
  private size = 0;
  private first = true;
  private hasFields = false;

  /** `envelope` is filled in when the text ends. */
  constructor(private readonly envelope: Envelope | undefined) {}

  /** Whether it is inside an object or list. */
  get isOpen(): boolean {
    return this.closers.length > 0;
  }

  /** `key` is the member's key as written, where it has one. */
  open(key: Buffer | undefined, list: boolean): void {
    this.add(key, list ? '[' : '{');
    this.closers.push(list ? ']' : '}');
    this.first = true;
  }

  close(): void {
    const closer = this.closers.pop()!;
    if (this.size <= LIMITS.envelopeBytes) this.pieces.push(closer);
    this.first = false;
  }

  /** A member beside the records; no `value` means that it was too big to hold. */
  field(key: Buffer | undefined, value: Buffer | undefined): void {
    this.hasFields = true;
    if (value) this.add(key, value.toString('latin1'));
    else this.size = Infinity;
  }

  records(key: Buffer | undefined): void {
    this.add(key, 'null');
    // An ancestor that is only a list has no fields, so its records need not wait for its end.
    if (!this.isOpen) this.fill(this.bytes(), undefined);
  }

  /** At the ancestor's end. Tells what is wrong with its fields, if anything. */
  end(syntax: Syntax): Issue | undefined {
    if (this.size > LIMITS.envelopeBytes) {
      const issue = wholeIssue('limit', `${TOO_BIG} Ask for the other data in a drop of its own.`);
      this.fill(this.bytes(), issue.message);
      return issue;
    }
    if (!this.hasFields && !this.envelope?.open) return undefined;
    const bytes = this.bytes();
    const parsed = this.hasFields ? parse(bytes, 0, bytes.length, syntax) : null;
    const issue =
      parsed instanceof ParseFailure
        ? wholeIssue(parsed.code, `The envelope, records aside, is malformed. ${parsed.message}`)
        : undefined;
    this.fill(bytes, issue?.message);
    return issue;
  }

  /** Keeps what there is, if the end was never reached. */
  abandon(): void {
    if (this.envelope?.open) this.fill(this.bytes(), 'It is damaged.');
  }

  private fill(bytes: Buffer, problem: string | undefined): void {
    const { envelope } = this;
    if (!envelope) return;
    envelope.bytes = bytes;
    envelope.problem = problem;
    envelope.open = false;
  }

  private bytes(): Buffer {
    if (this.size > LIMITS.envelopeBytes) return Buffer.from('{}');
    return Buffer.from(this.pieces.join('') + this.closers.toReversed().join(''), 'latin1');
  }

  private add(key: Buffer | undefined, value: string): void {
    const piece = `${this.first ? '' : ','}${key ? `${key.toString('latin1')}:` : ''}${value}`;
    this.first = false;
    this.size += piece.length;
    if (this.size <= LIMITS.envelopeBytes) this.pieces.push(piece);
  }
}
