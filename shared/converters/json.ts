import { Converter } from '../core/converter.js';
import { FAIL, type Fail } from '../core/fail.js';
import { copyJson, type CopyRules } from '../core/passthrough.js';
import { settleAny } from '../core/settle.js';
import { TEXT_OPTIONS, textRulesOf, type TextRules } from '../core/text-rules.js';
import type { Tracker } from '../core/tracker.js';
import { KEY_STYLES, wordsOf } from '../fields/key-styles.js';
import { isRecord, setKey, type Json } from '../json/js-values.js';
import { quote } from '../json/raw.js';
import { checkOptions, listOf, oneOf, rules } from '../option-checks.js';

interface JsonOptions extends TextRules {
  /** Removes these keys at every depth. */
  dropKeys?: readonly string[];
  /** Removes these keys at every depth but the top. */
  dropNestedKeys?: readonly string[];
  /** Respells every key. Two that become one are an issue. */
  renameKeys?: keyof typeof KEY_STYLES;
  /** Lifts nested objects' keys to the top, joining the names with this. Arrays stay whole. */
  flatten?: string;
}

/** Any value, null too, with its numbers' digits kept. */
export function json(options: JsonOptions = {}): Converter<Json> {
  checkOptions('c.json()', options, {
    ...TEXT_OPTIONS,
    dropKeys: listOf(rules.anyText),
    dropNestedKeys: listOf(rules.anyText),
    renameKeys: oneOf(...Object.keys(KEY_STYLES)),
    flatten: rules.text,
  });
  const { dropKeys = [], dropNestedKeys = [], renameKeys, flatten } = options;
  const copyRules: CopyRules = { text: textRulesOf('c.json()', options) };
  if (renameKeys || dropKeys.length + dropNestedKeys.length > 0) {
    copyRules.key = (key, depth) => {
      if (dropKeys.includes(key) || (depth > 0 && dropNestedKeys.includes(key))) return undefined;
      if (!renameKeys) return key;
      return KEY_STYLES[renameKeys](wordsOf(key)) || key;
    };
  }
  return new Converter({
    expected: 'a value',
    settle: settleAny,
    convert(raw, tracker) {
      if (flatten === undefined) return copyJson(raw, copyRules, tracker);
      const copy = tracker.asObjects(() => copyJson(raw, copyRules, tracker));
      return isRecord(copy) ? flattenInto({}, copy as Record<string, Json>, '', flatten, tracker) : copy;
    },
    absent: (tracker, found) => (found === undefined ? tracker.missing('a value', found) : null),
    schema: () => ({}),
  });
}

function flattenInto(
  flat: Record<string, Json>,
  object: Record<string, Json>,
  prefix: string,
  joint: string,
  tracker: Tracker,
): Json | Fail {
  for (const [key, value] of Object.entries(object)) {
    const name = prefix + key;
    tracker.expand(prefix.length);
    // An empty object has no keys to lift, and stays so that it is not lost.
    if (isRecord(value) && Object.keys(value).length > 0) {
      if (flattenInto(flat, value as Record<string, Json>, name + joint, joint, tracker) === FAIL)
        return FAIL;
    } else if (Object.hasOwn(flat, name)) {
      return tracker.fail(
        'duplicate_key',
        `Flattening gives the key ${quote(name)} twice. Choose another separator for \`flatten\`.`,
      );
    } else {
      setKey(flat, name, value);
    }
  }
  return flat;
}
