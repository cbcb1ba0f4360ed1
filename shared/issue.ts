/** Why a record was rejected. Later releases may add codes. */
export type IssueCode = Issue['code'];

/** One thing wrong with a record. */
export interface Issue {
  // Spelt out here, since users' declarations could not refer to a name of ours.
  code:
    | 'syntax'
    | 'encoding'
    | 'limit'
    | 'envelope'
    | 'missing'
    | 'type'
    | 'value'
    | 'ambiguous'
    | 'duplicate_key'
    | 'unknown_field'
    | 'reference'
    | 'lookup'
    | 'custom'
    | 'no_feed'
    | 'unavailable'
    | 'recut'
    | 'empty'
    | 'too_many_rejects';
  /** In clean field names, such as `lines[1].qty`; empty for the whole record. */
  path: string;
  /** What was expected, what was found, and what would help. */
  message: string;
}

/** An issue of a whole record or drop. */
export function wholeIssue(code: IssueCode, message: string): Issue {
  return { code, path: '', message };
}
