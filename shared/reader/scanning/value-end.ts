import {
  APOSTROPHE,
  BACKSLASH,
  CLOSE_LIST,
  CLOSE_OBJECT,
  CLOSE_ROUND,
  COLON,
  CR,
  endsLineComment,
  LF,
  OPEN_LIST,
  OPEN_OBJECT,
  OPEN_ROUND,
  opens,
  QUOTE,
  SLASH,
  SPACE,
  STAR,
} from '../../json/bytes.js';
import { LINE_BREAK_HINT } from '../../json/hints.js';
import type { Syntax } from '../../json/syntax.js';
import { countMarked, firstMarked, markQuotes, markStructure, wordView } from '../../json/words.js';
import { LIMITS } from '../../limits.js';
import { leadAt, NO_LEAD, tokenBefore } from './line-starts.js';
import {
  AFTER_BACKSLASH,
  AFTER_BARE_BACKSLASH,
  AFTER_ESCAPED_RETURN,
  AFTER_LONG_STRING,
  AFTER_SLASH,
  AFTER_STAR,
  BETWEEN,
  IN_BLOCK_COMMENT,
  IN_LINE_COMMENT,
  IN_LONG_STRING,
  IN_STRING,
  IN_WORD,
} from './value-end-states.js';

/** The value goes on past the bytes given. */
export const UNFINISHED = -1;
/** The value cannot be delimited; see `fault`. */
export const BROKEN = -2;

export const UNPAIRED = 'A quote or a bracket is missing, or one too many.';

/** In ASCII, a closing bracket comes two after its opening one, and a round one directly after. */
export function closerOf(opener: number): number {
  return opener === OPEN_ROUND ? CLOSE_ROUND : opener + 2;
}

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[character.charCodeAt(0)] = 1;
  return set;
}

const STOPS_STRING = byteSet(`"'\\\n\r`);
const WORD_ENDS = `"'{}[],:/ \t\n\r\v\f\x1e\xef`;
const ENDS_WORD = byteSet(WORD_ENDS);
const ENDS_WORD_IN_CODE = byteSet(`${WORD_ENDS}();`);
const FOLLOWS_STRING = byteSet(',:}])/');
const PRECEDES_ITEM = byteSet(',[(');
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
  /** The index after the byte that showed the `fault`. */
  faultAt = 0;
  private state = BETWEEN;
  private quote = QUOTE;
  /** The state that an escape interrupted. */
  private escaped = IN_STRING;
  private wary = false;
  /** Whether round brackets pair up: in Python, and in a value that is a call. */
  private rounds = false;
  /** How many bytes of the value earlier calls of `scan` took. */
  private scanned = 0;
  /** Where the latest comment ended, from the value's start, and the byte that stood before it. */
  private commentEnd = 0;
  private beforeComment = 0;
  private readonly endsWord: Uint8Array;
  /** The last bytes of a line comment, to notice U+2028 across a pause. */
  private readonly recent = Buffer.allocUnsafe(3).fill(0);
  private readonly closers = Buffer.allocUnsafe(MATCHED_DEPTH);

  constructor(private readonly syntax: Syntax) {
    this.endsWord = syntax.python || syntax.scripts || syntax.calls.size > 0 ? ENDS_WORD_IN_CODE : ENDS_WORD;
  }

  /** Whether the value is a number or other bare word, which the end of the text may end. */
  get inWord(): boolean {
    return this.state === IN_WORD;
  }

  /** Whether a line break here would be inside a string, and not escaped. */
  get inString(): boolean {
    return this.state === IN_STRING || this.state === IN_LONG_STRING;
  }

  get inComment(): boolean {
    return this.state >= IN_LINE_COMMENT;
  }

  get inList(): boolean {
    return this.depth > 0 && this.closers[this.depth - 1] !== CLOSE_OBJECT;
  }

  /**
   * Starts on a value, given its first byte. A `wary` scan also stops at a bracket that starts a
   * line where no value can start: that is how a lost brace shows. It never stops in a valid value.
   */
  begin(first: number, wary = false): void {
    this.depth = this.deepest = this.scanned = this.commentEnd = 0;
    this.rounds = this.syntax.python;
    this.wary = wary;
    this.state =
      opens(first) || first === QUOTE || (first === APOSTROPHE && !this.syntax.strict) ? BETWEEN : IN_WORD;
  }

  /** Starts a wary scan inside some brackets, given as their closers from the outside in, to find the last. */
  beginInside(closers: readonly number[]): void {
    this.begin(OPEN_LIST, true);
    for (const closer of closers) this.closers[this.depth++] = closer;
  }

  /**
   * Gives the index after the value's last byte, `UNFINISHED` or `BROKEN`. Every byte of a drop
   * passes through here, so it is one flat loop on local variables.
   */
  scan(bytes: Buffer, from: number, to: number): number {
    const { closers } = this;
    const { strict } = this.syntax;
    const start = from - this.scanned;
    const words = wordView(bytes);
    let { state, quote, depth, rounds } = this;
    let i = from;
    while (i < to) {
      if (depth > 0 && !rounds && (state === BETWEEN || (state === IN_STRING && quote === QUOTE))) {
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
        } else if (byte === OPEN_OBJECT || byte === OPEN_LIST || (rounds && byte === OPEN_ROUND)) {
          if (this.wary && this.isMisplaced(bytes, i - 1, start, depth)) return this.fail(i, depth, UNPAIRED);
          if (depth < MATCHED_DEPTH) closers[depth] = closerOf(byte);
          if (++depth > this.deepest) this.deepest = depth;
          continue;
        } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST || (rounds && byte === CLOSE_ROUND)) {
          if (--depth < MATCHED_DEPTH && closers[depth] !== byte) {
            return this.fail(
              i,
              depth + 1,
              `Expected "${String.fromCharCode(closers[depth]!)}", found "${String.fromCharCode(byte)}".`,
            );
          }
          if (depth === 0) return i;
          continue;
        } else {
          if (byte === BACKSLASH && this.wary) state = AFTER_BARE_BACKSLASH;
          if (byte !== SLASH || strict) continue;
          if (this.wary && isBareUrl(bytes, i - 1, start)) return this.fail(i, depth, UNPAIRED);
          if (this.wary) this.beforeComment = this.previous(bytes, i - 1, start);
          state = AFTER_SLASH;
          continue;
        }
      }
      if (state === IN_STRING || state === IN_LONG_STRING) {
        i = this.nextStop(bytes, i, to);
        if (i === to) break;
        const byte = bytes[i++]!;
        if (byte === quote) {
          if (depth === 0) return i;
          state = state === IN_STRING ? BETWEEN : AFTER_LONG_STRING;
        } else if (byte === BACKSLASH) {
          this.escaped = state;
          state = AFTER_BACKSLASH;
        } else if (byte === LF || byte === CR) {
          if (!this.syntax.lineBreaks)
            return this.fail(
              i,
              depth,
              `Expected a closing quote, found the end of the line. ${LINE_BREAK_HINT}`,
            );
          state = IN_LONG_STRING;
        }
      } else if (state === IN_WORD) {
        while (i < to && this.endsWord[bytes[i]!] === 0) i++;
        if (i === to) break;
        // A value goes on after its first word in `u'…'`, `Decimal(…)` and `new Date(…)`. A tuple has none.
        if (bytes[i] === OPEN_ROUND) rounds = true;
        if (rounds && (bytes[i] === OPEN_ROUND || bytes[i] === QUOTE || bytes[i] === APOSTROPHE))
          state = BETWEEN;
        else if (i - start === 3 && bytes.toString('latin1', start, i + 1) === 'new ') i++;
        else return i;
      } else if (state === AFTER_BARE_BACKSLASH) {
        // A key without quotes may have a `\u` escape. Any other is in a string that is inside out.
        if (bytes[i] !== 0x75) return this.fail(i, depth, UNPAIRED);
        state = BETWEEN;
      } else if (state === AFTER_LONG_STRING) {
        // After a lost quote, all that follows is inside out. This is where that shows.
        if (bytes[i]! <= SPACE) i++;
        else if (FOLLOWS_STRING[bytes[i]!] === 1) state = BETWEEN;
        else return this.fail(i + 1, depth, 'A closing quote is missing, or there is one quote too many.');
      } else {
        const byte = bytes[i]!;
        const unread =
          (state === AFTER_SLASH && byte !== SLASH && byte !== STAR) ||
          (state === AFTER_ESCAPED_RETURN && byte !== LF) ||
          (state === AFTER_BACKSLASH && byte !== quote && this.syntax.escapes === 'as-written');
        if (!unread) i++;
        if (state >= IN_LINE_COMMENT) this.commentEnd = i - start;
        state = unread && state !== AFTER_SLASH ? this.escaped : this.afterRareByte(state, byte);
      }
    }
    this.state = state;
    this.quote = quote;
    this.depth = depth;
    this.rounds = rounds;
    this.scanned = to - start;
    return UNFINISHED;
  }

  /** Passes over the text of a string, and the escapes in it that need no change of state. */
  private nextStop(bytes: Buffer, from: number, to: number): number {
    const hasEscapes = this.syntax.escapes !== 'as-written';
    let i = from;
    for (; i < to; i++) {
      if (STOPS_STRING[bytes[i]!] === 0) continue;
      if (bytes[i] !== BACKSLASH || !hasEscapes || i + 1 === to || bytes[i + 1] === CR) break;
      i++;
    }
    return i;
  }

  private isMisplaced(bytes: Buffer, at: number, start: number, depth: number): boolean {
    if (at === start || depth > MATCHED_DEPTH || bytes[at] === OPEN_ROUND || leadAt(bytes, at) === NO_LEAD)
      return false;
    const before = this.previous(bytes, at, start);
    if (before === SPACE) return false;
    return this.closers[depth - 1] === CLOSE_OBJECT ? before !== COLON : PRECEDES_ITEM[before] === 0;
  }

  /** The last byte before `at`, white space and comments aside. A space where that is not known. */
  private previous(bytes: Buffer, at: number, start: number): number {
    const found = tokenBefore(bytes, at);
    if (found < 0 || found < start) return SPACE;
    if (found - start < this.commentEnd) return this.beforeComment;
    // JSON5 has white space beyond ASCII.
    return bytes[found]! >= 0x80 ? SPACE : bytes[found]!;
  }

  private afterRareByte(state: number, byte: number): number {
    switch (state) {
      case AFTER_BACKSLASH:
        return byte === CR ? AFTER_ESCAPED_RETURN : this.escaped;
      case AFTER_ESCAPED_RETURN:
        return this.escaped;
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

  private fail(at: number, depth: number, fault: string): number {
    this.depth = depth;
    this.faultAt = at;
    this.fault = fault;
    return BROKEN;
  }
}

/** After a lost quote, a URL stands outside its string, and would hide the rest of the line as a comment. */
function isBareUrl(bytes: Buffer, slash: number, start: number): boolean {
  return /["'][\w ]*\w:$/.test(bytes.toString('latin1', Math.max(0, start, slash - 64), slash));
}
