// Where the scanner is. In a module with no imports, bundlers write these into its loop as numbers.

// These two differ in their last bit alone, which the scanner relies on.
export const BETWEEN = 0;
export const IN_STRING = 1;
export const AFTER_BACKSLASH = 2;
export const AFTER_ESCAPED_RETURN = 3;
export const IN_WORD = 4;
export const AFTER_SLASH = 5;
/** After a string with line breaks in it. */
export const AFTER_LONG_STRING = 6;
export const IN_LONG_STRING = 7;
/** After a backslash that is in no string. */
export const AFTER_BARE_BACKSLASH = 8;
export const IN_LINE_COMMENT = 9;
export const IN_BLOCK_COMMENT = 10;
export const AFTER_STAR = 11;
