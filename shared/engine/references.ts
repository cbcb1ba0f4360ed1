import type { References } from '../core/tracker.js';
import type { ReferenceOptions } from '../feed/definition.js';
import { describe, isScalar, quote, RawObject, sameRaw, type Raw } from '../json/raw.js';
import { LIMITS } from '../limits.js';
import { positionOf } from '../path.js';

/** An object this large gets an index, so that many paths into it stay quick. */
const INDEXED_KEYS = 32;

/** Resolves the references of one top-level value. Each is followed only when a converter reads it. */
export class DocumentReferences implements References {
  private readonly targets = new Map<string, Raw | Error>();
  private readonly rewritten = new Map<Raw, Raw>();
  private readonly sizes = new Map<Raw, number>();
  private readonly keyIndexes = new Map<RawObject, Map<string, Raw | Error>>();
  private ids: Map<string, Raw | Error> | undefined;
  private nesting = 0;

  /** `root` is the document as parsed, or why it cannot be. */
  constructor(
    private readonly options: ReferenceOptions,
    private readonly root: () => Raw | Error,
    private readonly rewrite: ((raw: Raw) => Raw) | undefined,
  ) {}

  resolve(raw: Raw): Raw | Error {
    const name = this.nameIn(raw);
    if (name === undefined) return raw;
    const target = this.targetOf(name);
    if (!this.rewrite || target instanceof Error || isScalar(target)) return target;
    if (!this.rewritten.has(target)) this.rewritten.set(target, this.rewrite(target));
    return this.rewritten.get(target)!;
  }

  expandedSize(written: Raw, depth = 0): number {
    const raw = this.resolve(written);
    if (typeof raw === 'string') return raw.length + 2;
    if ((!Array.isArray(raw) && !(raw instanceof RawObject)) || depth > LIMITS.depth) return 1;
    let size = this.sizes.get(raw);
    if (size === undefined) {
      // A cycle counts as nothing here, and is reported where it is met.
      this.sizes.set(raw, 0);
      size = raw instanceof RawObject ? raw.keys.reduce((sum, key) => sum + key.length + 3, 1) : 1;
      for (const member of raw instanceof RawObject ? raw.values : raw)
        size += this.expandedSize(member, depth + 1) + 1;
      this.sizes.set(raw, size);
    }
    return size;
  }

  private nameIn(raw: Raw): string | undefined {
    if (!(raw instanceof RawObject) || raw.keys.length !== 1 || raw.keys[0] !== this.options.key)
      return undefined;
    const name = raw.values[0]!;
    return name !== null && isScalar(name) ? String(name) : undefined;
  }

  /** Follows a chain of references to its end, in a loop since it may be long. */
  private targetOf(first: string): Raw | Error {
    const chain: string[] = [];
    let target = this.targets.get(first);
    const cycle =
      target === undefined ? new Error(`The reference ${quote(first)} leads round in a cycle.`) : undefined;
    for (let name: string | undefined = first; target === undefined;) {
      this.targets.set(name, cycle!);
      chain.push(name);
      const found = this.find(name);
      name = found instanceof Error ? undefined : this.nameIn(found);
      target = name === undefined ? found : this.targets.get(name);
      if (name === undefined) break;
    }
    for (const name of chain) this.targets.set(name, target!);
    return target!;
  }

  private find(name: string): Raw | Error {
    const root = this.root();
    if (root instanceof Error) return root;
    const { idKey } = this.options;
    if (idKey === undefined) return this.walk(root, name);
    this.ids ??= collectIds(root, idKey, new Map());
    return this.ids.get(name) ?? new Error(`No object has the ${idKey} ${quote(name)}.`);
  }

  private walk(root: Raw, path: string): Raw | Error {
    let value: Raw | Error = root;
    for (const key of keysOf(path)) {
      const name = this.nameIn(value);
      if (name !== undefined) {
        value =
          ++this.nesting > LIMITS.depth
            ? new Error(`The path ${quote(path)} passes through too many references.`)
            : this.targetOf(name);
        this.nesting--;
      }
      if (value instanceof Error) return value;
      const next: Raw | Error | undefined =
        value instanceof RawObject
          ? this.memberOf(value, key)
          : Array.isArray(value)
            ? value[positionOf(key) ?? -1]
            : undefined;
      if (next === undefined)
        return new Error(
          `The reference ${quote(path)} leads nowhere: there is no ${quote(key)} in ${isScalar(value) ? 'a plain value' : describe(value)}.`,
        );
      if (next instanceof Error) return next;
      value = next;
    }
    return value;
  }

  private memberOf(object: RawObject, key: string): Raw | Error | undefined {
    let members = this.keyIndexes.get(object);
    if (!members) {
      members = new Map();
      for (const [i, name] of object.keys.entries()) addOnce(members, name, object.values[i]!, 'key');
      if (members.size >= INDEXED_KEYS) this.keyIndexes.set(object, members);
    }
    return members.get(key);
  }
}

function keysOf(path: string): string[] {
  if (!/^(?:#$|#?\/)/.test(path)) return path.split('.');
  const keys = path.split('/').slice(1);
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function addOnce(targets: Map<string, Raw | Error>, name: string, raw: Raw, what: string): void {
  const before = targets.get(name);
  if (before === undefined) targets.set(name, raw);
  else if (!(before instanceof Error) && !sameRaw(before, raw))
    targets.set(
      name,
      new Error(`The reference is ambiguous: different values have the ${what} ${quote(name)}.`),
    );
}

function collectIds(raw: Raw, idKey: string, ids: Map<string, Raw | Error>): Map<string, Raw | Error> {
  const id = raw instanceof RawObject ? raw.get(idKey) : undefined;
  if (id !== undefined && id !== null && isScalar(id)) addOnce(ids, String(id), raw, idKey);
  for (const member of raw instanceof RawObject ? raw.values : Array.isArray(raw) ? raw : [])
    collectIds(member, idKey, ids);
  return ids;
}
