import {
  APOSTROPHE,
  BACKSLASH,
  CLOSE_LIST,
  CLOSE_OBJECT,
  CR,
  endsLineComment,
  LF,
  OPEN_LIST,
  OPEN_OBJECT,
  opens,
  QUOTE,
  SLASH,
  STAR,
} from '../../json/bytes.js';
import { countMarked, firstMarked, markQuotes, markStructure, wordView } from '../../json/words.js';
import { LIMITS } from '../../limits.js';
import {
  AFTER_BACKSLASH,
  AFTER_ESCAPED_RETURN,
  AFTER_SLASH,
  AFTER_STAR,
  BETWEEN,
  IN_BLOCK_COMMENT,
  IN_LINE_COMMENT,
  IN_STRING,
  IN_WORD,
} from './value-end-states.js';

/** The value goes on past the bytes given. */
export const UNFINISHED = -1;
/** The value cannot be delimited; see `fault`. */
export const BROKEN = -2;

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[character.charCodeAt(0)] = 1;
  return set;
}

const STOPS_STRING = byteSet(`"'\\\n\r`);
const ENDS_WORD = byteSet(`"'{}[],:/ \t\n\r\v\f\x1e\xef`);
/** Deeper than this, brackets are counted but not matched; the parser refuses such a value anyway. */
const MATCHED_DEPTH = 2 * LIMITS.depth;

/**
 * Finds where a value ends, by its quotes and brackets alone, and can pause at any byte. Whether the
 * value is valid is the parser's business.
 */
export class Scanner {
  depth = 0;
  deepest = 0;
  fault = '';
  private state = BETWEEN;
  private quote = QUOTE;
  /** The last bytes of a line comment, to notice U+2028 across a pause. */
  private readonly recent = Buffer.alloc(3);
  private readonly closers = new Uint8Array(MATCHED_DEPTH);

  constructor(private readonly strict: boolean) {}

  /** Whether the value is a number or other bare word, which the end of the text may end. */
  get inWord(): boolean {
    return this.state === IN_WORD;
  }

  /** Whether a line break here would be inside a string, and not escaped. */
  get inString(): boolean {
    return this.state === IN_STRING;
  }

  get inComment(): boolean {
    return this.state >= IN_LINE_COMMENT;
  }

  get inList(): boolean {
    return this.closers[this.depth - 1] === CLOSE_LIST;
  }

  /** Starts on a value, given its first byte. */
  begin(first: number): void {
    this.depth = this.deepest = 0;
    this.state =
      opens(first) || first === QUOTE || (first === APOSTROPHE && !this.strict) ? BETWEEN : IN_WORD;
  }

  /**
   * Gives the index after the value's last byte, `UNFINISHED` or `BROKEN`. Every byte of a drop
   * passes through here, so it is one flat loop on local variables.
   */
  scan(bytes: Buffer, from: number, to: number): number {
    const { closers, strict } = this;
    const words = wordView(bytes);
    let { state, quote, depth } = this;
    let i = from;
    while (i < to) {
      if (depth > 0 && (state === BETWEEN || (state === IN_STRING && quote === QUOTE))) {
        // Tokens are short, and a branch at each quote would mostly be mispredicted. So quotes only flip the state.
        quote = QUOTE;
        let quotes = 0;
        for (; i + 4 <= to; i += 4) {
          const word = words.getInt32(i, true);
          const stops = markStructure(word);
          if (stops === 0) {
            quotes ^= markQuotes(word);
            continue;
          }
          // Only the quotes before the first stop.
          quotes ^= markQuotes(word) & (stops - 1) & ~stops;
          i += firstMarked(stops);
          break;
        }
        state ^= countMarked(quotes) & 1;
        if (i === to) break;
      }
      if (state === BETWEEN) {
        const byte = bytes[i++]!;
        if (byte === QUOTE || (byte === APOSTROPHE && !strict)) {
          quote = byte;
          state = IN_STRING;
        } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
          // In ASCII, each closing bracket comes two after its opening one.
          if (depth < MATCHED_DEPTH) closers[depth] = byte + 2;
          if (++depth > this.deepest) this.deepest = depth;
          continue;
        } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
          if (--depth < MATCHED_DEPTH && closers[depth] !== byte) {
            return this.fail(
              `Expected "${String.fromCharCode(closers[depth]!)}", found "${String.fromCharCode(byte)}".`,
            );
          }
          if (depth === 0) return i;
          continue;
        } else {
          if (byte === SLASH && !strict) state = AFTER_SLASH;
          continue;
        }
      }
      if (state === IN_STRING) {
        while (i < to && STOPS_STRING[bytes[i]!] === 0) i++;
        if (i === to) break;
        const byte = bytes[i++]!;
        if (byte === quote) {
          if (depth === 0) return i;
          state = BETWEEN;
        } else if (byte === BACKSLASH) {
          state = AFTER_BACKSLASH;
        } else if (byte === LF || byte === CR) {
          return this.fail('Expected a closing quote, found the end of the line.');
        }
      } else if (state === IN_WORD) {
        while (i < to && ENDS_WORD[bytes[i]!] === 0) i++;
        if (i < to) return i;
      } else {
        const byte = bytes[i]!;
        const unread =
          (state === AFTER_SLASH && byte !== SLASH && byte !== STAR) ||
          (state === AFTER_ESCAPED_RETURN && byte !== LF);
        if (!unread) i++;
        state = this.afterRareByte(state, byte);
      }
    }
    this.state = state;
    this.quote = quote;
    this.depth = depth;
    return UNFINISHED;
  }

  private afterRareByte(state: number, byte: number): number {
    switch (state) {
      case AFTER_BACKSLASH:
        return byte === CR ? AFTER_ESCAPED_RETURN : IN_STRING;
      case AFTER_ESCAPED_RETURN:
        return IN_STRING;
      case AFTER_SLASH:
        return byte === SLASH ? IN_LINE_COMMENT : byte === STAR ? IN_BLOCK_COMMENT : BETWEEN;
      case IN_LINE_COMMENT: {
        const { recent } = this;
        recent[0] = recent[1]!;
        recent[1] = recent[2]!;
        recent[2] = byte;
        return byte === LF || byte === CR || (recent[0] > CR && endsLineComment(recent, 0)) ? BETWEEN : state;
      }
      default:
        return byte === STAR
          ? AFTER_STAR
          : state === AFTER_STAR && byte === SLASH
            ? BETWEEN
            : IN_BLOCK_COMMENT;
    }
  }

  private fail(fault: string): number {
    this.fault = fault;
    return BROKEN;
  }
}
