import type { Options } from 'prettier';
import { comment, formatSource, Printer, propertyName } from '../../infer/print.js';
import { Plan, type Argument } from '../../infer/shape/plan.js';
import { propertyOf, valueOf, type Edit, type SourceFile, type Syntax } from './source-file.js';
import type { Call, Slot } from './trace.js';

const WIDTH = 110;
/** These belong to the place rather than to the value, so they stay outside a converter that is wrapped. */
const OUTER_METHODS = /^(?:from|optional|default|omitIf|nulls)$/;
const OWN = '__own__';

/** Makes edits of one module that leave all the rest of its text as it is. Text from drops goes in only through a `Printer`. */
export class Editor {
  readonly c: string;
  private readonly printer: Printer;
  private readonly unit: string;

  constructor(private readonly file: SourceFile) {
    this.c = file.converters ?? 'c';
    this.printer = new Printer(new Set(file.variables), this.c);
    this.unit = /^(?:\t| +)(?=[^\s*])/m.exec(file.text)?.[0] ?? '  ';
  }

  /** The module's own style, as far as it shows. */
  private get style(): Options {
    const { text } = this.file;
    const indent = this.unit === '\t' ? { useTabs: true } : { tabWidth: this.unit.length };
    return { singleQuote: !/from\s*"/.test(text), semi: /;\s*$/m.test(text), ...indent };
  }

  code(value: Argument, hint = ''): string {
    return this.printer.argument(value, hint);
  }

  /** Adds methods to the end of a slot's converter. */
  async append({ node }: Slot, methods: string): Promise<Edit[]> {
    const [start, end] = node!.range;
    const text = (await this.formatted(`${OWN}${methods}`, start)).slice(OWN.length);
    if (node!.parent!.shorthand) return [insertion(end, `: ${node!.name}${text}`)];
    return /^(?:Identifier|CallExpression|MemberExpression)$/.test(node!.type)
      ? [insertion(end, text)]
      : [insertion(start, '('), insertion(end, `)${text}`)];
  }

  /** Puts a slot's converter into another. `around` is given what to call it. */
  async wrap({ node }: Slot, hint: string, around: (own: string) => string): Promise<Edit[]> {
    let inner = node!;
    while (OUTER_METHODS.test(inner.callee?.property?.name ?? '')) inner = inner.callee!.object!;
    const [start, end] = inner.range;
    const code = await this.formatted(around(OWN), start);
    let own = this.file.textOf(inner);
    const edits: Edit[] = [];
    const statement = statementOf(inner);
    if (code.split(OWN).length > 2 && (own.length > 40 || own.includes('\n')) && statement) {
      const name = this.printer.identifier(hint, 'shape');
      const moved = own.replaceAll(`\n${this.file.lineAt(start).indent}`, own.includes('`') ? '$&' : '\n');
      edits.push(this.before(statement, `const ${name} = ${moved}${this.style.semi ? ';' : ''}`));
      own = name;
    }
    const key = inner.parent!.shorthand ? `${inner.name}: ` : '';
    return [...edits, { start, end, text: key + code.replaceAll(OWN, () => own) }];
  }

  /** Calls another function of `c` in place of this one. */
  rename({ node }: Call, name: string, keepsArguments: boolean): Edit[] {
    const { callee, range } = node;
    return [
      {
        start: range[0],
        end: (keepsArguments ? callee! : node).range[1],
        text: `${this.c}.${name}${keepsArguments ? '' : '()'}`,
      },
    ];
  }

  /** Adds to the object or array that is the call's argument at `index`. */
  extend({ node }: Call, index: number, additions: Map<string, Argument> | Argument[]): Promise<Edit[]> {
    return this.addTo(node.arguments![index]!, additions);
  }

  /** Sets options in the call's argument at `index`. An option that is a list or a map is added to. */
  async setOptions({ node }: Call, index: number, wanted: Map<string, Argument>): Promise<Edit[]> {
    const given = node.arguments![index];
    if (!given) {
      const at = node.arguments!.at(-1)?.range[1] ?? node.range[1] - 1;
      return [insertion(at, (index > 0 ? ', ' : '') + (await this.formatted(this.code(wanted), at)), 1)];
    }
    // A constant may hold the options of other calls too.
    const literal = given.properties ? given : undefined;
    const added = new Map([...wanted].filter(([name]) => !propertyOf(literal, name)));
    const edits = added.size === 0 ? [] : await this.addTo(given, added, literal ?? null);
    for (const [name, value] of wanted) {
      const old = valueOf(propertyOf(literal, name));
      if (!old) continue;
      if (Array.isArray(value) || value instanceof Map) edits.push(...(await this.addTo(old, value)));
      else
        edits.push({
          start: old.range[0],
          end: old.range[1],
          text: this.keyFor(old) + (await this.formatted(this.code(value), 0)),
        });
    }
    return edits;
  }

  /** `members` are source text. */
  async insertInto(literal: Syntax, members: string[]): Promise<Edit[]> {
    const { file } = this;
    const [start, end] = literal.range;
    const items = (literal.properties ?? literal.elements!).filter((item) => item !== null);
    const last = items.at(-1)?.range[1];
    const line = file.lineAt(start);
    const isOpen = file.text.slice(start, items[0]?.range[0] ?? end).includes('\n');
    const indent = isOpen && items[0] ? file.lineAt(items[0].range[0]).indent : line.indent + this.unit;
    const [open, close] = literal.properties ? '{}' : '[]';
    const code = await this.format(
      `x = ${open}\n${members.map((one) => `${one},\n`).join('')}${close}`,
      indent.length - this.unit.length,
    );
    const body = code.slice(code.indexOf(open!) + 1, code.lastIndexOf(close!)).trim();
    const lines = body
      .split('\n')
      .map((one) => (one.startsWith(this.unit) ? one.slice(this.unit.length) : one));
    const flat = lines.join(' ').replace(/,$/, '');
    if (!isOpen && lines.length <= members.length && line.end - line.start + flat.length < WIDTH) {
      const pad = literal.properties ? ' ' : '';
      return [last === undefined ? insertion(end - 1, pad + flat + pad, 1) : insertion(last, `, ${flat}`, 1)];
    }

    const text = lines
      .map((one) => `\n${indent}${one}`)
      .join('')
      .replace(/,?$/, ',');
    const hasComma = last === undefined || /^(?:\s|\)|\/\*.*?\*\/)*,/s.test(file.text.slice(last, end));
    const tail = start + file.text.slice(start, end - 1).trimEnd().length;
    const edits = [...(hasComma ? [] : [insertion(last, ',', 1)])];
    if (isOpen) return [...edits, insertion(tail, text, 2)];
    for (const { range } of items) {
      const gap = range[0] - / *$/.exec(file.text.slice(start, range[0]))![0].length;
      if (/[{[,]/.test(file.text[gap - 1]!))
        edits.push({ start: gap, end: range[0], text: `\n${indent}`, rank: -1 });
    }
    return [...edits, { start: tail, end: end - 1, text: `${text}\n${line.indent}`, rank: 2 }];
  }

  /** The constants that some edits use, and an import of `c` if they need one. */
  async preamble(edits: Edit[]): Promise<Edit[]> {
    let used = edits.map(({ text }) => text).join('\n');
    const constants: string[] = [];
    for (const constant of this.printer.constants.toReversed()) {
      if (!new RegExp(`\\b${/^const (\w+)/.exec(constant)![1]}\\b(?!:)`).test(used)) continue;
      constants.unshift(constant);
      used += constant;
    }
    if (this.file.converters === undefined && /\bc\./.test(used))
      constants.unshift("import { c } from 'oneshape';");
    const first = this.file.program.body!.find(({ type }) => type !== 'ImportDeclaration')!;
    return constants.length === 0
      ? []
      : [{ ...this.before(first, await this.format(constants.join('\n\n'), 0)), rank: -1 }];
  }

  private async addTo(
    node: Syntax,
    additions: Map<string, Argument> | Argument[],
    literal: Syntax | null | undefined = this.file.literalOf(node),
  ): Promise<Edit[]> {
    const members = Array.isArray(additions)
      ? additions.map((item) => this.code(item))
      : [...additions].map(
          ([name, value]) =>
            `${value instanceof Plan ? comment(value) : ''}${propertyName(name)}: ${this.code(value, name)}`,
        );
    if (literal) return this.insertInto(literal, members);
    const [open, close] = Array.isArray(additions) ? '[]' : '{}';
    const [start, end] = node.range;
    const code = await this.formatted(`${open}...${OWN},\n${members.join(',\n')}${close}`, start);
    return [{ start, end, text: this.keyFor(node) + code.replace(OWN, () => this.file.textOf(node)) }];
  }

  private keyFor(value: Syntax): string {
    return value.parent!.shorthand ? `${value.name}: ` : '';
  }

  /** Above a top-level statement and its comments. */
  private before(statement: Syntax, code: string): Edit {
    const body = this.file.program.body!;
    const previous = body[body.indexOf(statement) - 1];
    if (!previous) return insertion(statement.range[0], `${code}\n\n`);
    return insertion(Math.min(this.file.lineAt(previous.range[1]).end, statement.range[0]), `\n\n${code}`);
  }

  /** An expression, laid out for the line that holds a position. */
  private async formatted(expression: string, at: number): Promise<string> {
    const { indent } = this.file.lineAt(at);
    const code = await this.format(`x = ${expression}`, indent.length + 12);
    return code.replace(/^x =\s*|;$/g, '').replaceAll('\n', `\n${indent}`);
  }

  private async format(code: string, margin: number): Promise<string> {
    return (await formatSource(code, { ...this.style, printWidth: WIDTH - margin })).trimEnd();
  }
}

function insertion(at: number, text: string, rank = 0): Edit {
  return { start: at, end: at, text, rank };
}

/** The top-level statement that holds a node, unless a function's variables may be in scope there. */
function statementOf(node: Syntax): Syntax | undefined {
  if (/Function|Block|Class/.test(node.type)) return undefined;
  return node.parent!.type === 'Program' ? node : statementOf(node.parent!);
}
