const MOST_KEYS = 2000;
const CHARACTERS = Array.from({ length: 95 }, (_, i) => String.fromCharCode(0x20 + i));

/** The first wildcard or innermost group of a glob. */
const SPECIAL = /\*\*\/|\*\*|[@+?*]?\(([^()]*)\)|\*|\?|\[[^\]]+\]|\{([^{}]*)\}/;

/**
 * Keys of every form that a glob takes: each wildcard as nothing, as a short name and as a long one.
 * Some may not match it after all, so the caller must test them.
 */
export function sampleKeys(glob: string): string[] {
  const done: string[] = [];
  const open = [glob];
  for (let text; done.length < MOST_KEYS && (text = open.pop()) !== undefined;) {
    const match = SPECIAL.exec(text);
    if (!match) done.push(text.replaceAll('\\', ''));
    else
      for (const filling of fillings(match))
        open.push(text.slice(0, match.index) + filling + text.slice(match.index + match[0].length));
  }
  // A part of the forms would prove nothing.
  return open.length > 0 ? [] : done;
}

function fillings([token, choices, list]: RegExpExecArray): string[] {
  if (choices !== undefined) return [...choices.split('|'), '', 'qz'];
  if (list !== undefined) return list.split(/,|\.\./);
  if (token === '**/') return ['', 'q/', '7z/Q/zq/'];
  if (token === '**') return ['q', 'zq.7', '7z/Q/zq.qz'];
  if (token === '*') return ['', 'q', '7Z.zq'];
  if (token === '?') return ['q', '7'];
  try {
    const set = new RegExp(token.replace('[!', '[^'));
    const members = CHARACTERS.filter((one) => set.test(one) && !/[*?()[\]{}\\]/.test(one));
    return [
      ...new Set([members[0], members[members.length >> 1], members.at(-1)].flatMap((one) => one ?? [])),
    ];
  } catch {
    return [];
  }
}
