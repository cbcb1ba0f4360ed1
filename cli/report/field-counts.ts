import type { JsonSchema } from '../../shared/core/schema.js';
import { isRecord } from '../../shared/json/js-values.js';
import { extendPath } from '../../shared/path.js';

const MOST_PLACES = 1000;

/** A place in the clean record, by its path as receipts fold it. */
class Place {
  readonly fields = new Map<string, Place>();
  items: Place | undefined;
  members: Place | undefined;
  count = 0;
  nulls = 0;

  constructor(readonly path: string) {}
}

/** Counts the values of each declared field in clean records. Receipts count only those that were converted. */
export class FieldCounts {
  private readonly places = [new Place('')];

  constructor(private readonly root: JsonSchema) {
    this.declare(root, this.places[0]!, []);
  }

  add(value: unknown, place = this.places[0]): void {
    if (!place) return;
    place.count++;
    if (value === null) place.nulls++;
    if (Array.isArray(value) && place.items) for (const item of value) this.add(item, place.items);
    if (!isRecord(value) || (place.fields.size === 0 && !place.members)) return;
    for (const [key, member] of Object.entries(value)) {
      const below = place.fields.get(key) ?? place.members;
      if (below) this.add(member, below);
    }
  }

  /** Gives a function that takes back what is counted from now on. */
  checkpoint(): () => void {
    const counts = this.places.map(({ count, nulls }) => ({ count, nulls }));
    return () => this.places.forEach((place, i) => Object.assign(place, counts[i]));
  }

  /** In the order in which they are declared. */
  byPath(): Map<string, { count: number; nulls: number }> {
    return new Map(this.places.map((place) => [place.path, place]));
  }

  /** `within` holds the references on the way, so that a shape that holds itself ends. */
  private declare(schema: JsonSchema, place: Place, within: string[]): void {
    if (this.places.length >= MOST_PLACES) return;
    const { $ref, anyOf = [], oneOf = [], properties, items, additionalProperties } = schema;
    const { path } = place;
    if (typeof $ref === 'string' && !within.includes($ref)) {
      const target = (this.root.$defs as Record<string, JsonSchema>)[$ref.split('/').at(-1)!]!;
      this.declare(target, place, [...within, $ref]);
    }
    for (const one of [anyOf, oneOf].flat() as JsonSchema[]) this.declare(one, place, within);
    for (const [key, field] of Object.entries((properties ?? {}) as Record<string, JsonSchema>)) {
      if (!place.fields.has(key)) place.fields.set(key, this.open(extendPath(path, key)));
      this.declare(field, place.fields.get(key)!, within);
    }
    if (isRecord(items)) this.declare(items, (place.items ??= this.open(`${path}[]`)), within);
    if (isRecord(additionalProperties) && !properties)
      this.declare(additionalProperties, (place.members ??= this.open(path ? `${path}.*` : '*')), within);
  }

  private open(path: string): Place {
    const place = new Place(path);
    this.places.push(place);
    return place;
  }
}
