import { isScalar, type Raw } from '../json/raw.js';
import type { Dialect } from './dialect.js';

const TEXT = '#text';
const CDATA = /^#cdata(?:-section)?$/;

function isContent(key: string): boolean {
  return key === TEXT || CDATA.test(key);
}

function isTrue(raw: Raw): boolean {
  return isScalar(raw) && /^(?:true|1)$/i.test(String(raw));
}

/** JSON converted from XML: text under `#text`, beside attributes that start with `@` or `#`. */
export const xml: Dialect = {
  isNull: ({ keys, values }) =>
    keys.some((key, i) => /^[@#]_?(?:[\w.-]+:)?nil$/.test(key) && isTrue(values[i]!)),
  unbox({ keys, values }) {
    if (!keys.every((key) => /^[@#]/.test(key))) return undefined;
    const content = values.filter((_, i) => isContent(keys[i]!));
    return content.length > 1 ? undefined : (content[0] ?? null);
  },
  isContent,
  isMarkup: (key) => /^[@#]_?(?:xmlns(?::|$)|xsi:)/.test(key),
};
