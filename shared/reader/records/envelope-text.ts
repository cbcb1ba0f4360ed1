import { wholeIssue, type Issue } from '../../issue.js';
import { parse } from '../../json/parser.js';
import { ParseFailure, type Syntax } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';

const TOO_BIG = `The envelope, records aside, is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`;

/** Rebuilds an envelope as JSON with null in place of its records. It is valid JSON after every member. */
export class EnvelopeText {
  /** The first few top-level keys, for messages. */
  readonly keys: string[] = [];
  private readonly pieces: string[] = [];
  private readonly closers: string[] = [];
  private size = 0;
  private first = true;
  private hasFields = false;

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
  }

  bytes(): Buffer {
    if (this.size > LIMITS.envelopeBytes) return Buffer.from('{}');
    return Buffer.from(this.pieces.join('') + this.closers.toReversed().join(''), 'latin1');
  }

  /** What is wrong with the fields, if anything. */
  problem(syntax: Syntax): Issue | undefined {
    if (this.size > LIMITS.envelopeBytes)
      return wholeIssue('limit', `${TOO_BIG} Ask for the other data in a drop of its own.`);
    if (!this.hasFields) return undefined;
    const bytes = this.bytes();
    const parsed = parse(bytes, 0, bytes.length, syntax);
    return parsed instanceof ParseFailure
      ? wholeIssue(parsed.code, `The envelope, records aside, is malformed. ${parsed.message}`)
      : undefined;
  }

  private add(key: Buffer | undefined, value: string): void {
    const piece = `${this.first ? '' : ','}${key ? `${key.toString('latin1')}:` : ''}${value}`;
    this.first = false;
    this.size += piece.length;
    if (this.size <= LIMITS.envelopeBytes) this.pieces.push(piece);
  }
}
