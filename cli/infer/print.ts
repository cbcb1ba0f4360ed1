import { Script } from 'node:vm';
import { format, type Options } from 'prettier';
import { KEY_STYLES, wordsOf } from '../../shared/fields/key-styles.js';
import { printable } from '../terminal.js';
import { Plan, SourcePlan, type Argument, type Call } from './shape/plan.js';

/** A nested object with this many fields reads better under a name of its own. */
const NAMED_FIELDS = 5;

/** One feed as source text, in pieces, so that a module can hold several. */
export interface FeedSource {
  /** What the pieces need from `oneshape`. */
  imports: string[];
  /** The statements that must come before the feed. */
  declarations: string[];
  /** Comment lines to put above it. */
  heading: string;
  /** `defineFeed({ … })`. */
  expression: string;
  /** Unused names for the feed and for its record's type. */
  variable: string;
  typeName: string;
}

/** Text from the samples reaches the source only through `literal`, `identifier`, and `printable` in a line comment. */
export function printFeed(
  name: string,
  settings: Map<string, Argument>,
  record: Plan,
  heading: string[],
  taken: Set<string>,
): FeedSource {
  const printer = new Printer(taken);
  const variable = printer.identifier(name, 'feed');
  const members = [...settings].map(([key, value]) => `${key}: ${printer.argument(value, key)},\n`).join('');
  const expression = printer.plan(record, 'record', true);
  return {
    imports: ['c', 'defineFeed'],
    declarations: printer.constants,
    heading: heading.map((line) => `// ${printable(line)}`).join('\n'),
    expression: `defineFeed({\nname: ${literal(name)},\n${members}${comment(record)}record: ${expression} })`,
    variable,
    typeName: `${variable[0]!.toUpperCase()}${variable.slice(1)}Record`,
  };
}

/** A formatted module that exports one feed. */
export function printModule(feed: FeedSource): Promise<string> {
  return formatSource(`import { ${feed.imports.join(', ')}, type Infer } from 'oneshape';

    ${feed.declarations.join('\n\n')}

    ${feed.heading}
    const ${feed.variable} = ${feed.expression};

    export type ${feed.typeName} = Infer<typeof ${feed.variable}>;
    export default ${feed.variable};`);
}

export function formatSource(code: string, style: Options = {}): Promise<string> {
  return format(code, { parser: 'typescript', singleQuote: true, printWidth: 110, ...style });
}

function literal(text: string): string {
  return printable(JSON.stringify(text));
}

export function propertyName(key: string): string {
  // Written plainly, this key would set the prototype.
  return key === '__proto__' ? '["__proto__"]' : /^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key);
}

/** A line of notes for a plan, and one for each level of items or members inside it. */
export function comment(plan: Plan, level = ''): string {
  const { name, args } = plan.calls[0]!;
  const own = plan.notes.length > 0 ? `// ${level && `${level}: `}${printable(plan.notes.join('; '))}\n` : '';
  const inner = name === 'base64' ? level : `${level ? 'their ' : ''}${name === 'list' ? 'items' : 'values'}`;
  return own + (args[0] instanceof Plan ? comment(args[0], inner) : '');
}

export class Printer {
  readonly constants: string[] = [];
  /** By code, comments aside, so that one shape in several places is written once. */
  private readonly named = new Map<string, string>();

  /** `names` are those that the module has already, and it adds its own. `c` is what the module calls the converters. */
  constructor(
    private readonly names: Set<string>,
    private readonly c = 'c',
  ) {
    for (const name of ['c', 'defineFeed', 'definePipeline', 'await', 'undefined']) names.add(name);
  }

  identifier(hint: string, fallback: string): string {
    const words = wordsOf(hint.replace(/[^A-Za-z\d]+/g, ' ').slice(0, 40));
    const wanted = KEY_STYLES.camelCase(words);
    const base = isVariableName(wanted) ? wanted : KEY_STYLES.camelCase([fallback, ...words]);
    let name = base;
    for (let n = 2; this.names.has(name); n++) name = `${base}${n}`;
    this.names.add(name);
    return name;
  }

  plan(plan: Plan, hint: string, inline = false): string {
    const [head, ...methods] = plan.calls as [Call, ...Call[]];
    const itemHint = head.name === 'list' || head.name === 'map' ? hint.replace(/(?<=[^su])s$/, '') : hint;
    const code = `${this.c}.${this.call(head, itemHint)}`;
    const isLarge =
      head.name === 'tagged' ||
      (head.name === 'object' &&
        ((head.args[1] as Map<string, Argument> | undefined)?.has('shorthand') ||
          plan.calls.length > 2 ||
          (head.args[0] as Map<string, Plan>).size >= NAMED_FIELDS));
    return [
      isLarge && !inline ? this.constant(code, hint) : code,
      ...methods.map((method) => this.call(method, hint)),
    ].join('.');
  }

  argument(value: Argument, hint: string): string {
    if (value instanceof Plan) return this.plan(value, hint);
    if (value instanceof SourcePlan)
      return `${this.c}.source.${value.name}${value.name === 'envelope' ? `(${literal(value.path)})` : ''}`;
    if (Array.isArray(value)) return `[${value.map((item) => this.argument(item, hint)).join(', ')}]`;
    if (!(value instanceof Map)) return typeof value === 'string' ? literal(value) : String(value);
    const members = [...value].map(([key, member]) => {
      const note = member instanceof Plan ? comment(member) : '';
      const code = this.argument(member, /^(?:value|data)$/.test(key) ? `${hint} ${key}` : key);
      return `${note && `\n${note}`}${code === key && member instanceof Plan ? key : `${propertyName(key)}: ${code}`}`;
    });
    return `{ ${members.join(', ')} }`;
  }

  private call({ name, args }: Call, hint: string): string {
    return `${name}(${args.map((argument) => this.argument(argument, hint)).join(', ')})`;
  }

  private constant(code: string, hint: string): string {
    const shape = code.replace(/\n(?:\/\/.*\n)+/g, '');
    if (!this.named.has(shape)) {
      this.named.set(shape, this.identifier(hint, 'shape'));
      this.constants.push(`const ${this.named.get(shape)} = ${code};`);
    }
    return this.named.get(shape)!;
  }
}

/** Compiles a declaration, without running it, so as to keep no list of reserved words. */
function isVariableName(name: string): boolean {
  try {
    new Script(`'use strict'; let ${name};`);
    return true;
  } catch {
    return false;
  }
}
