const capital = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** Each joins a key's words in its own way. */
export const KEY_STYLES = {
  camelCase: (words: string[]): string => words.map((word, i) => (i > 0 ? capital(word) : word)).join(''),
  PascalCase: (words: string[]): string => words.map(capital).join(''),
  snake_case: (words: string[]): string => words.join('_'),
  'kebab-case': (words: string[]): string => words.join('-'),
};

const WORD_BREAK = /[_\- ]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

/** The words of a key in any style, in lower case. */
export function wordsOf(key: string): string[] {
  return key.split(WORD_BREAK).flatMap((word) => word.toLowerCase() || []);
}
