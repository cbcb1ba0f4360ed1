import { RawObject, type Raw } from '../json/raw.js';

/** Each dialect, with the keys that give it away. */
const SIGNS = Object.entries({
  mongo: /^\$(?:oid|uuid|date|binary|number(?:Int|Long|Double|Decimal))$/,
  dynamodb: /^(?:[SNB]S?|[LM]|BOOL|NULL)$/,
  firestore: /^(?:string|integer|double|boolean|null|timestamp|bytes|reference|geoPoint|array|map)Value$/,
});

/** The remedy for an object that is some dialect's way to write a value. */
export function dialectHint(raw: Raw, rules: { rewrite?: unknown; unbox?: unknown }): string | undefined {
  if (!(raw instanceof RawObject)) return undefined;
  const { keys } = raw;
  const dialect =
    !rules.unbox && keys.includes('#text') && keys.every((key) => /^[@#]/.test(key))
      ? 'xml'
      : rules.rewrite
        ? undefined
        : keys.includes('$values')
          ? 'dotnet'
          : keys.length === 1 && SIGNS.find(([, sign]) => sign.test(keys[0]!))?.[0];
  return dialect ? `The feed's \`dialects: ['${dialect}']\` reads such a value.` : undefined;
}
