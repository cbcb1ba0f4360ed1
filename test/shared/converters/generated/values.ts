import { gzipSync } from 'node:zlib';

// A generated raw value is a tree of these. A leaf knows another value that it could have had.

export const leaf = (value, other) => ({ kind: 'leaf', value, other });
export const list = (items) => ({ kind: 'list', items });
export const object = (members) => ({ kind: 'object', members });
/** JSON inside text, which may be cut short. */
export const text = (inner, isCut = false) => ({ kind: 'text', inner, isCut });
export const base64 = (inner, gzip) => ({ kind: 'base64', inner, gzip });
/** Written as a reference to a place in the envelope. */
export const reference = (inner, name) => ({ kind: 'reference', inner, name });

/** Stands for text that is written just so, such as `1.50` or `Infinity`. */
export class Literal {
  constructor(readonly source) {}
}

/** Each leaf, with the keys on the way to it, and the outermost text on that way. */
export function leavesOf(node, keys = [], inText) {
  if (node.kind === 'leaf') return [{ leaf: node, keys, inText }];
  if (node.kind === 'list') return node.items.flatMap((item) => leavesOf(item, keys, inText));
  if (node.kind === 'reference') return leavesOf(node.inner, keys, inText);
  if (node.kind !== 'object') return leavesOf(node.inner, keys, inText ?? node);
  return node.members.flatMap(([key, value]) => leavesOf(value, [...keys, key], inText));
}

/** Gives every leaf of a value these properties. */
export function flagged(node, flags) {
  for (const { leaf } of leavesOf(node)) Object.assign(leaf, flags);
  return node;
}

const TYPES = {
  dynamodb: {
    string: (json) => `{"S":${json}}`,
    number: (json) => `{"N":"${json}"}`,
    boolean: (json) => `{"BOOL":${json}}`,
    null: () => '{"NULL":true}',
    list: (json) => `{"L":${json}}`,
    object: (json) => `{"M":${json}}`,
  },
  firestore: {
    string: (json) => `{"stringValue":${json}}`,
    number: (json) => `{"doubleValue":"${json}"}`,
    boolean: (json) => `{"booleanValue":${json}}`,
    null: () => '{"nullValue":null}',
    list: (json) => `{"arrayValue":{"values":${json}}}`,
    object: (json) => `{"mapValue":{"fields":${json}}}`,
  },
  mongo: { number: (json) => `{"$numberDecimal":"${json}"}` },
  dotnet: { list: (json) => `{"$id":"1","$values":${json}}` },
  python: { boolean: (json) => (json === 'true' ? 'True' : 'False'), null: () => 'None' },
  javascript: { null: () => 'undefined' },
};

/** The text of a value in a dialect, with one leaf changed. The targets of its references go into `targets`. */
export function write(root, { dialect, changed, targets }) {
  function bare(node, types) {
    const member = (one) => {
      const [type, json] = bare(one, types);
      return types[type]?.(json) ?? json;
    };
    switch (node.kind) {
      case 'leaf': {
        const value = node === changed ? node.other : node.value;
        if (value instanceof Literal) return ['number', value.source];
        return [value === null ? 'null' : typeof value, JSON.stringify(value)];
      }
      case 'list':
        return ['list', `[${node.items.map(member)}]`];
      case 'object':
        return ['object', `{${node.members.map(([key, one]) => `${JSON.stringify(key)}:${member(one)}`)}}`];
      case 'reference':
        targets.set(node.name, member(node.inner));
        return ['reference', `{"$ref":"targets.${node.name}"}`];
      default: {
        const [type, json] = bare(node.inner, {});
        if (node.kind === 'text') return ['string', JSON.stringify(node.isCut ? json.slice(0, -1) : json)];
        const bytes = Buffer.from(type === 'string' ? JSON.parse(json) : json);
        return ['string', `"${(node.gzip ? gzipSync(bytes) : bytes).toString('base64')}"`];
      }
    }
  }
  return bare(root, TYPES[dialect] ?? {})[1];
}
