import { setKey, toPlain, type Json } from '../json/js-values.js';
import { RawObject, type Raw } from '../json/raw.js';

/** Anything with no more values than this is simply copied. */
const SMALL = 64;
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Container = Raw[] | RawObject;

/** Whether a value is worth copying lazily. The answer takes a bounded time. */
export function isLarge(raw: Raw): raw is Container {
  return roomAfter(raw, SMALL) < 0;
}

function roomAfter(raw: Raw, room: number): number {
  const members = raw instanceof RawObject ? raw.values : raw;
  if (!Array.isArray(members)) return room;
  let left = room - members.length;
  for (let i = 0; left >= 0 && i < members.length; i++) left = roomAfter(members[i]!, left);
  return left;
}

/** Acts as `toPlain(raw)` does, but copies only what is used: many records may each read a little of one large value. */
export function lazyCopy(raw: Raw): Json {
  if (!isLarge(raw)) return toPlain(raw);
  const target = (Array.isArray(raw) ? [] : {}) as Record<symbol, unknown>;
  // Logging looks past a proxy, at its target.
  target[INSPECT] = () => toPlain(raw);
  return new Proxy(target, new OnDemand(raw)) as Json;
}

const positions = new WeakMap<readonly string[], Map<string, number>>();

/** Answers reads of single members from the raw value. Anything else fills the target, which then answers for itself. */
class OnDemand implements ProxyHandler<object> {
  private readonly copies = new Map<number, Json>();
  private isFilled = false;

  constructor(private readonly raw: Container) {}

  get(target: object, key: string | symbol, receiver: unknown): unknown {
    if (!this.isFilled && key === 'length' && Array.isArray(this.raw)) return this.raw.length;
    const at = this.find(key);
    return at < 0 ? Reflect.get(target, key, receiver) : this.member(at);
  }

  has(target: object, key: string | symbol): boolean {
    return this.find(key) >= 0 || Reflect.has(target, key);
  }

  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    const at = this.find(key);
    if (at >= 0) return { value: this.member(at), writable: true, enumerable: true, configurable: true };
    return Reflect.getOwnPropertyDescriptor(Object.hasOwn(target, key) ? this.fill(target) : target, key);
  }

  ownKeys(target: object): (string | symbol)[] {
    return Reflect.ownKeys(this.fill(target));
  }

  /** Assignments end here too. */
  defineProperty(target: object, key: string | symbol, descriptor: PropertyDescriptor): boolean {
    return Reflect.defineProperty(this.fill(target), key, descriptor);
  }

  deleteProperty(target: object, key: string | symbol): boolean {
    return Reflect.deleteProperty(this.fill(target), key);
  }

  preventExtensions(target: object): boolean {
    return Reflect.preventExtensions(this.fill(target));
  }

  /** The position of a key's value, or -1. Of a repeated key, the last stands. */
  private find(key: string | symbol): number {
    const { raw } = this;
    if (this.isFilled || typeof key === 'symbol') return -1;
    if (Array.isArray(raw)) return key !== 'length' && Object.hasOwn(raw, key) ? Number(key) : -1;
    if (!positions.has(raw.keys)) positions.set(raw.keys, new Map(raw.keys.map((name, at) => [name, at])));
    return positions.get(raw.keys)!.get(key) ?? -1;
  }

  private member(at: number): Json {
    const { raw, copies } = this;
    if (!copies.has(at)) copies.set(at, lazyCopy((Array.isArray(raw) ? raw : raw.values)[at]!));
    return copies.get(at)!;
  }

  private fill(target: object): object {
    const { raw } = this;
    if (this.isFilled) return target;
    this.isFilled = true;
    Reflect.deleteProperty(target, INSPECT);
    if (Array.isArray(raw)) raw.forEach((_, at) => (target as Json[]).push(this.member(at)));
    else raw.keys.forEach((key, at) => setKey(target as Record<string, Json>, key, this.member(at)));
    return target;
  }
}
