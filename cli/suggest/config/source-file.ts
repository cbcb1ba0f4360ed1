import type { ParserOptions } from 'prettier';
import { parsers } from 'prettier/plugins/typescript';

/** A node of an ESTree syntax tree, with the properties that are read here. */
export interface Syntax {
  type: string;
  range: [number, number];
  parent?: Syntax;
  name?: string;
  computed?: boolean;
  shorthand?: boolean;
  key?: Syntax;
  /** A property's is a node, and a literal's is not. */
  value?: unknown;
  callee?: Syntax;
  object?: Syntax;
  property?: Syntax;
  expression?: Syntax;
  arguments?: Syntax[];
  properties?: Syntax[];
  elements?: (Syntax | null)[];
  body?: Syntax[];
  id?: Syntax;
  init?: Syntax;
  source?: Syntax;
  specifiers?: Syntax[];
  imported?: Syntax;
  local?: Syntax;
}

/** Text to put in place of a range. Of two at one position, the lower `rank` comes first. */
export interface Edit {
  start: number;
  end: number;
  text: string;
  rank?: number;
}

/** One module of the user's config. */
export class SourceFile {
  readonly program: Syntax;
  readonly nodes: Syntax[] = [];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.program = parsers.typescript.parse(text, { filepath: path } as ParserOptions) as Syntax;
    this.collect(this.program, undefined);
  }

  textOf({ range }: Syntax): string {
    return this.text.slice(...range);
  }

  lineOf({ range }: Syntax): number {
    return this.text.slice(0, range[0]).split('\n').length;
  }

  /** The line that holds a position, without its line break. */
  lineAt(position: number): { start: number; end: number; indent: string } {
    const start = position === 0 ? 0 : this.text.lastIndexOf('\n', position - 1) + 1;
    const [line] = /^[^\r\n]*/.exec(this.text.slice(start))!;
    return { start, end: start + line.length, indent: /^[ \t]*/.exec(line)![0] };
  }

  /** The object or array literal that an expression is, or that it names as a constant of this module. */
  literalOf(node: Syntax | null | undefined): Syntax | undefined {
    if (!node) return undefined;
    if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression')
      return this.literalOf(node.expression);
    if (node.type !== 'Identifier') return node.properties || node.elements ? node : undefined;
    const declared = this.nodes.filter(
      (one) => one.type === 'VariableDeclarator' && one.id!.name === node.name,
    );
    return declared.length === 1 && declared[0]!.init?.type !== 'Identifier'
      ? this.literalOf(declared[0]!.init)
      : undefined;
  }

  /** Every name that it declares or refers to. */
  get variables(): string[] {
    const isKey = (node: Syntax): boolean => {
      const { key, property, computed, shorthand } = node.parent!;
      return (key === node || property === node) && !computed && !shorthand;
    };
    return this.nodes.flatMap((node) => (node.type === 'Identifier' && !isKey(node) ? node.name! : []));
  }

  /** What the module calls `c`, if it imports it. */
  get converters(): string | undefined {
    const imports = this.program.body!.filter(({ source }) => source?.value === 'oneshape');
    const specifiers = imports.flatMap((one) => one.specifiers ?? []);
    const whole = specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
    return (
      specifiers.find(({ imported }) => imported?.name === 'c')?.local!.name ??
      (whole && `${whole.local!.name}.c`)
    );
  }

  private collect(node: Syntax, parent: Syntax | undefined): void {
    const children = Object.entries(node).flatMap(([key, value]) =>
      key === 'comments' || key === 'tokens' ? [] : (value as unknown),
    );
    node.parent = parent;
    this.nodes.push(node);
    for (const child of children as (Syntax | null)[])
      if (typeof child?.type === 'string' && child.range && !child.parent && child !== this.program)
        this.collect(child, node);
  }
}

/** The property of an object literal with this key. */
export function propertyOf(object: Syntax | undefined, name: string): Syntax | undefined {
  return object?.properties?.findLast(
    ({ key, computed }) => key && String((!computed && key.name) || key.value) === name,
  );
}

export function valueOf(property: Syntax | undefined): Syntax | undefined {
  return property?.value as Syntax | undefined;
}

export function overlap(one: Edit, other: Edit): boolean {
  return one.start < other.end && other.start < one.end;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let at = 0;
  for (const edit of edits.toSorted(
    (a, b) => a.start - b.start || a.end - b.end || (a.rank ?? 0) - (b.rank ?? 0),
  )) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}
