import { codeText, isScalar, type Raw } from '../json/raw.js';
import { refuse, suggest } from '../option-checks.js';

const FEW = 4;

/** Finds which of some names a value spells: exactly, then in any letter case, each also by alias. */
export class Members {
  private readonly exact = new Map<string, string>();
  /** Null where two names differ only in case. */
  private readonly folded = new Map<string, string | null>();

  constructor(
    where: string,
    readonly names: readonly string[],
    aliases: Readonly<Record<string, string>> = {},
  ) {
    if (names.length === 0) refuse(where, 'give at least one member.');
    for (const [spelling, name] of [...names.map((one) => [one, one] as const), ...Object.entries(aliases)]) {
      if (!names.includes(name))
        refuse(
          where,
          `the alias "${spelling}" stands for "${name}", which is not declared. ${suggest(name, names)}`,
        );
      if (this.exact.has(spelling)) refuse(where, `"${spelling}" is declared twice. Remove one.`);
      this.exact.set(spelling, name);
      const key = fold(spelling);
      this.folded.set(key, this.folded.has(key) && this.folded.get(key) !== name ? null : name);
    }
  }

  find(raw: Raw): string | undefined {
    if (!isScalar(raw)) return undefined;
    const text = String(raw);
    // Comparing with a few names is quicker than hashing fresh text.
    if (this.names.length <= FEW) for (const name of this.names) if (name === text) return name;
    return this.exact.get(text) ?? this.folded.get(fold(codeText(raw))) ?? undefined;
  }
}

function fold(text: string): string {
  return text.trim().toLowerCase();
}
