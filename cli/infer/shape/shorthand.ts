import { wordsOf } from '../../../shared/fields/key-styles.js';
import { isScalar, type Raw } from '../../../shared/json/raw.js';
import type { Column } from './columns.js';
import { patternOf, share } from './values.js';

const ID = /(?:^| )(?:id|uuid|guid|key|ref|code|sku|url|href|arn)$/;
const LABEL = /^(?:name|slug|value|#text|text)$/;

/** The field that bare values stand for, where the data supports one. */
export function shorthandField(bare: Raw[], columns: Column[], objects: number): string | undefined {
  const texts = [...new Set(bare.map(String))];
  const supported = columns.flatMap(({ name, cells }) => {
    const values = [...cells.values()].filter((value) => value !== null && isScalar(value)).map(String);
    if (values.length < 0.9 * objects) return [];
    const known = new Set(values);
    const patterns = new Set(values.map(patternOf));
    const overlap = share(texts, (text) => known.has(text));
    const similar = share(texts, (text) => patterns.has(patternOf(text))) >= 0.9;
    // One word again and again, such as "unknown", is a marker: it merely looks like any other word.
    const varied = texts.length > 2 || texts.length === bare.length || texts.every((text) => /\d/.test(text));
    const words = wordsOf(name).join(' ');
    const likeness = !similar || !varied ? 0 : ID.test(words) ? 0.4 : LABEL.test(words) ? 0.2 : 0;
    const score = name === '#text' ? 2 : (overlap >= 0.5 ? overlap : 0) + likeness;
    return score > 0 ? [{ name, score }] : [];
  });
  const [best, second] = supported.sort((a, b) => b.score - a.score);
  return best && best.score !== second?.score ? best.name : undefined;
}
