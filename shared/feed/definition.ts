import type { Converter, Literal } from '../core/converter.js';
import type { TextRules } from '../core/text-rules.js';
import type { Context } from '../core/user-code.js';
import type { IssueCode } from '../issue.js';
import type { Json } from '../json/js-values.js';
import type { DeliveryOptions } from './delivery-options.js';
import type { RecordsOptions } from './records-options.js';
import type { SyntaxOptions } from './syntax-options.js';

/** A sample drop and what it must give. `oneshape check` and synthesis run these. */
export interface FeedExample {
  name?: string;
  /** The text of the drop. */
  drop: string;
  /** The drop's key. By default, `<feed name>/example.json`. */
  key?: string;
  /** The text of lookup files, by name. Any other is read from `lookups/` beside the config. */
  lookups?: Readonly<Record<string, string>>;
  /** All its clean records. By default, none. */
  clean?: readonly unknown[];
  /** All its rejects, each by as many of these as you care about; `path` and `code` are the first issue's. By default, none. */
  rejects?: readonly { index?: number; line?: number; path?: string; code?: IssueCode }[];
}

/** How values refer to others in the same top-level value. */
export interface ReferenceOptions {
  /** An object with only this key is a reference. */
  key: string;
  /** The key under which targets carry their id. Without it, a reference is a dotted path or JSON Pointer from the root. */
  idKey?: string;
}

export interface FeedDefinition<T, Name extends string, OmitNulls extends boolean, Type extends string = Name>
  extends RecordsOptions, SyntaxOptions, DeliveryOptions<Type> {
  name: Name;
  /** Globs of the keys that it takes. By default, everything under `<name>/`. */
  match?: string | readonly string[];
  /** The clean shape of one record. */
  record: Converter<T>;
  /** The code page of drops that are not UTF-8, -16 or -32, such as `'windows-1252'`. */
  encoding?: string;
  /** Rejects a whole drop if any of its text is damaged. */
  allOrNothing?: boolean;
  /** Values that stand for nothing, such as `''` or `'N/A'`. */
  nulls?: readonly Literal[];
  /** True passes the record over: it is counted as `skipped`, and is neither clean nor rejected. */
  skip?: (raw: Json, context: Context) => boolean;
  references?: ReferenceOptions;
  /** Changes to every text. A converter's own options override them. */
  text?: TextRules;
  /** Leaves out every key whose clean value is null, at any depth. */
  omitNulls?: OmitNulls;
  examples?: readonly FeedExample[];
}
