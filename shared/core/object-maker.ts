import { setKey } from '../json/plain.js';

type Maker = (values: unknown[]) => Record<string, unknown>;

/**
 * Gives a function that makes an object with these keys from a list of values, leaving out the
 * undefined ones. An object literal is several times faster than adding keys one by one, so one is
 * compiled where the runtime allows it. The keys reach that code only as quoted strings.
 */
export function objectMaker(keys: readonly string[], mayOmit: boolean): Maker {
  if (!mayOmit && !keys.includes('__proto__')) {
    try {
      return new Function(
        'values',
        `return { ${keys.map((key, i) => `${JSON.stringify(key)}: values[${i}]`).join(', ')} };`,
      ) as Maker;
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
    }
  }
  return (values) => {
    const object = {};
    keys.forEach((key, i) => values[i] === undefined || setKey(object, key, values[i]));
    return object;
  };
}
