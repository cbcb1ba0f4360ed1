import { PLAIN } from '../../../shared/json/bytes.js';
import * as words from '../../../shared/json/words.js';

/** Every pair of neighbouring bytes, at each position in a word. */
function* allWords() {
  const bytes = Buffer.alloc(4);
  for (let at = 0; at < 3; at++) {
    for (let pair = 0; pair < 0x10000; pair++) {
      bytes.fill('a').writeUInt16LE(pair, at);
      yield [bytes, bytes.readInt32LE()];
    }
  }
}

const structure = new Set(Buffer.from("[\\]{|}'/"));

test.each([
  ['markQuotes', (byte) => byte === 0x22],
  ['markStructure', (byte) => byte <= 0x0d || structure.has(byte)],
  ['markContinuations', (byte) => byte >> 6 === 2],
])('%s marks exactly its bytes', (name, isMarked) => {
  const wrong = [];
  for (const [bytes, word] of allWords()) {
    const marks = bytes.reduce((all, byte, i) => all | (isMarked(byte) << (8 * i + 7)), 0);
    if (words[name](word) !== marks) wrong.push(word);
  }
  expect(wrong).toEqual([]);
});

test('markSpecials finds the first byte that is not plain, and misses none', () => {
  const wrong = [];
  for (const [bytes, word] of allWords()) {
    const marks = words.markSpecials(word);
    const first = marks === 0 ? -1 : words.firstMarked(marks);
    const count = bytes.reduce((sum, byte) => sum + 1 - PLAIN[byte], 0);
    if (first !== bytes.findIndex((byte) => !PLAIN[byte]) || words.countMarked(marks) < count)
      wrong.push(word);
  }
  expect(wrong).toEqual([]);
});
