import { refuse } from '../option-checks.js';
import type { Feed } from './feed.js';
import { jsonSchemaOf } from './json-schema.js';

/** The keywords whose lists are in no order. */
const SETS = ['required', 'enum', 'anyOf', 'oneOf', 'type'];

/** @internal Throws unless the feeds that share a `type` have the same clean schema. */
export function checkSharedTypes(where: string, feeds: readonly Feed[]): void {
  for (const feed of feeds) {
    const first = feeds.find(({ type }) => type === feed.type)!;
    const path = first !== feed && firstDifference(comparable(first), comparable(feed), '');
    if (path === false) continue;
    refuse(
      where,
      `the feeds "${first.name}" and "${feed.name}" share the type "${feed.type}", but their clean schemas differ at ${path || '/'}. ` +
        'Give them the same clean shape, or each a "type" of its own.',
    );
  }
}

function comparable(feed: Feed): unknown {
  return inOrder({ ...jsonSchemaOf(feed), title: '' });
}

function inOrder(value: unknown, keyword = ''): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value)) {
    const members = Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1));
    return Object.fromEntries(members.map(([key, member]) => [key, inOrder(member, key)]));
  }
  const items = value.map((item) => inOrder(item));
  return SETS.includes(keyword)
    ? items
        .map((item) => JSON.stringify(item))
        .sort()
        .join()
    : items;
}

function firstDifference(one: unknown, other: unknown, path: string): string | false {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return one !== other && path;
  const [ones, others] = [new Map(Object.entries(one)), new Map(Object.entries(other))];
  for (const key of new Set([...ones.keys(), ...others.keys()])) {
    const found = firstDifference(ones.get(key), others.get(key), `${path}/${key}`);
    if (found) return found;
  }
  return false;
}
