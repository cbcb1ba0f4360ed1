const WORDS =
  /^(?:#?n[/.]?a\.?|n[/.]?d\.?|\\n|nan|nat|null|none|nil|undefined|unknown|missing|empty|blank|tb[acd]|no (?:data|value)|not (?:available|applicable|set|known)|invalid date)$/i;
const MARKS = /^[-–—_.?*/\s]*$/;
const ZERO_DATE = /^0+[-/.]0+[-/.]0+(?:[T ][0:.]+Z?)?$|^0{8}$/;
const LONGEST = 40;

/** Whether text is a usual way to write that there is no value. Only then is `nulls` a remedy that loses nothing. */
function looksLikeNothing(text: string): boolean {
  if (text.length > LONGEST) return false;
  const bare = text.trim().replace(/^[(<[](.*)[)>\]]$/, '$1');
  return WORDS.test(bare) || MARKS.test(bare) || ZERO_DATE.test(bare);
}

/** The remedy for such text, or undefined for any other value. */
export function nothingHint(value: unknown): string | undefined {
  return typeof value === 'string' && looksLikeNothing(value)
    ? 'If that stands for nothing, list it in `nulls`.'
    : undefined;
}
