import * as converters from '../../../shared/converters/index.js';
import type { Converter } from '../../../shared/core/converter.js';

export type Argument =
  string | number | boolean | null | Plan | SourcePlan | Argument[] | Map<string, Argument>;

/** One of `c.source`. Only `envelope` has a path. */
export class SourcePlan {
  constructor(
    readonly name: 'envelope' | 'recordKey' | 'self',
    readonly path = '',
  ) {}
}

export interface Call {
  name: string;
  args: Argument[];
}

/** A converter as an expression, which can be both printed and run. So what is tried on the samples is what is printed. */
export class Plan {
  private built: Converter<unknown> | undefined;

  private constructor(
    /** A function of `c`, then the methods called on its result. */
    readonly calls: readonly Call[],
    /** The evidence for it. */
    readonly notes: readonly string[],
  ) {}

  /** An empty map of options is left out. */
  static of(name: Exclude<keyof typeof converters, 'source'>, ...args: Argument[]): Plan {
    const last = args.at(-1);
    const bare = last instanceof Map && last.size === 0 && (args.length > 1 || name !== 'object');
    return new Plan([{ name, args: bare ? args.slice(0, -1) : args }], []);
  }

  with(name: 'optional' | 'nulls' | 'omitIf' | 'from', ...args: Argument[]): Plan {
    return new Plan([...this.calls, { name, args }], this.notes);
  }

  /** The same, with other arguments for its function. */
  taking(...args: Argument[]): Plan {
    return new Plan([{ name: this.name, args }, ...this.calls.slice(1)], this.notes);
  }

  optional(): Plan {
    return this.calls.some(({ name }) => name === 'optional') ? this : this.with('optional');
  }

  /** The name of its function. */
  get name(): string {
    return this.calls[0]!.name;
  }

  noting(...notes: (string | false | undefined)[]): Plan {
    return new Plan(this.calls, [...notes.filter((note) => typeof note === 'string'), ...this.notes]);
  }

  get converter(): Converter<unknown> {
    this.built ??= this.calls.reduce<unknown>(
      (target, { name, args }) =>
        (target as Record<string, (...args: unknown[]) => unknown>)[name]!(...args.map(build)),
      converters,
    ) as Converter<unknown>;
    return this.built;
  }
}

/** The value that an argument stands for. */
export function build(argument: Argument): unknown {
  if (argument instanceof SourcePlan)
    return argument.name === 'envelope'
      ? converters.source.envelope(argument.path)
      : converters.source[argument.name];
  if (argument instanceof Plan) return argument.converter;
  if (argument instanceof Map)
    return Object.fromEntries([...argument].map(([key, value]) => [key, build(value)]));
  return Array.isArray(argument) ? argument.map(build) : argument;
}

/** The options that are set, as an argument. */
export function options(values: Record<string, Argument | undefined>): Map<string, Argument> {
  return new Map(
    Object.entries(values).filter((entry): entry is [string, Argument] => entry[1] !== undefined),
  );
}
