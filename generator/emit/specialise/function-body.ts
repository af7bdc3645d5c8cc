/** Builds a kernel function of the parameters `p`: constants first, then the code that repeats. */
import { INFINITY, sym, type Expr } from '../../language/expression/expr.js';
import { symbolsOf } from '../../language/expression/traverse.js';
import { printCode, printSteps } from '../../optimise/print-code.js';
import { buildProgram, LOCAL } from '../../optimise/program.js';
import { X, type Problem } from '../../language/problem/problem.js';
import type { FunctionSource } from '../../optimise/source.js';

const FIXED = '@fixed';
const VARYING = '@varying';

/** An entry of `p` that is read once. */
export const fixedSlot = (index: number): Expr => sym(FIXED + index);
/** An entry of `p` that the caller changes between rows. */
export const varyingSlot = (index: number): Expr => sym(VARYING + index);
/** An identifier in the code. */
export const local = (name: string): Expr => sym(LOCAL + name);

/** The names that code reads or sets: not those of properties. */
const wordsOf = (code: string): string[] => code.match(/(?<!\w\.?)[A-Za-z_]\w*\b(?!:)/g) ?? [];

const assignedBy = (line: string): string | undefined =>
  /^(?:const |let )?(\w+) = /.exec(line)?.[1];

/** Drops the variables that nothing reads. */
function withoutUnused(lines: readonly string[]): string[] {
  // Under no name stand the lines that are always kept.
  const sources = new Map<string | undefined, string[]>();
  for (const line of lines) {
    const name = assignedBy(line);
    sources.set(name, (sources.get(name) ?? []).concat(wordsOf(line)));
  }
  const used = new Set<string | undefined>([undefined]);
  for (const name of used) sources.get(name)?.forEach((word) => used.add(word));
  return lines.filter((line) => used.has(assignedBy(line)));
}

const TEMPORARY = /\bt\d+_\d+\b/g;

/** Numbers the temporaries in order, and keeps one of any that the first `count` lines repeat. */
function withSharedConstants(lines: readonly string[], count: number): string[] {
  const names = new Map<string, string>();
  const byCode = new Map<string, string>();
  let made = 0;
  const rename = (name: string): string =>
    names.get(name) ?? (names.set(name, `t${made++}`).get(name) as string);
  return lines.flatMap((line, k) => {
    const declaration = k < count && /^const (t\d+_\d+) = (.*)$/.exec(line);
    if (declaration) {
      const code = declaration[2].replace(TEMPORARY, rename);
      const same = byCode.get(code);
      if (same) {
        names.set(declaration[1], same);
        return [];
      }
      byCode.set(code, rename(declaration[1]));
    }
    return [line.replace(TEMPORARY, rename)];
  });
}

/** An arrow function that takes only as many of `names` as it reads. A name may have a default. */
export function arrow(
  names: readonly string[],
  statements: readonly string[],
  result: string,
): string {
  const lines = withoutUnused([...statements, `return ${result};`]);
  const used = new Set(lines.flatMap(wordsOf));
  const isRead = (name: string): boolean => used.has(wordsOf(name)[0]);
  const taken = names.slice(0, names.findLastIndex(isRead) + 1);
  const head = `(${taken.map((name) => (isRead(name) ? name : `_${name}`)).join(', ')}) =>`;
  return lines.length === 1 ? `${head} (${result})` : `${head} {\n${lines.join('\n')}\n}`;
}

export class Body {
  private readonly parameters: readonly string[];
  private readonly slots = new Set<number>();
  private readonly constants: string[] = [];
  private readonly constantNames = new Set<string>();
  private programs = 0;
  private names = 0;

  constructor(problem: Problem) {
    this.parameters = [...problem.parameters.keys()];
  }

  private readonly levelOf = (symbol: string): number =>
    Number(
      symbol.startsWith(LOCAL)
        ? !this.constantNames.has(symbol)
        : symbol === X || symbol.startsWith(VARYING),
    );

  private readonly nameOf = (symbol: string): string => {
    if (symbol === X) return 'x';
    if (symbol === INFINITY) return 'Infinity';
    if (symbol.startsWith(VARYING)) return `p[${symbol.slice(VARYING.length)}]`;
    const slot = symbol.startsWith(FIXED)
      ? Number(symbol.slice(FIXED.length))
      : this.parameters.indexOf(symbol);
    if (slot < 0) throw new Error(`${symbol} has no value in a kernel`);
    this.slots.add(slot);
    return `p${slot}`;
  };

  isConstant(e: Expr): boolean {
    return [...symbolsOf(e)].every((symbol) => this.levelOf(symbol) === 0);
  }

  /** The code of each expression. Shared parts go into `statements`, constant ones to the top. */
  compute(expressions: readonly Expr[], statements: string[] = this.constants): string[] {
    const level = Number(statements !== this.constants);
    const prefix = `t${this.programs++}_`;
    const program = buildProgram(expressions, { levelOf: this.levelOf, level, prefix });
    this.constants.push(...printSteps(program, 0, this.nameOf));
    statements.push(...printSteps(program, 1, this.nameOf));
    return program.outputs.map((output) => printCode(output, this.nameOf));
  }

  freshName(stem: string): string {
    return stem + this.names++;
  }

  /** Declares a constant at the top, once. Numbers stay numbers, so that they fold. */
  constant(name: string, value: Expr | string): Expr {
    if (typeof value !== 'string' && value.kind === 'number') return value;
    if (this.constantNames.has(LOCAL + name)) return local(name);
    const [code] = typeof value === 'string' ? [value] : this.compute([value]);
    this.constants.push(`const ${name} = ${code};`);
    this.constantNames.add(LOCAL + name);
    return local(name);
  }

  /** The code of a function of x. */
  functionOfX(e: Expr): string {
    const statements: string[] = [];
    const [result] = this.compute([e], statements);
    return arrow(['x'], statements, result);
  }

  finish(signature: Omit<FunctionSource, 'body'>, statements: readonly string[]): FunctionSource {
    const reads = [...this.slots]
      .sort((i, j) => i - j)
      .map((slot) => `const p${slot} = p[${slot}];`);
    const top = [...reads, ...this.constants];
    const body = withoutUnused(withSharedConstants([...top, ...statements], top.length));
    const used = new Set(body.flatMap(wordsOf));
    const parameters = Object.entries({ p: 'Float64Array', ...signature.parameters }).map(
      ([name, type]) => [used.has(name) ? name : `_${name}`, type],
    );
    return { ...signature, parameters: Object.fromEntries(parameters), body };
  }
}

/** The same function for each equation of a system as one, whose last argument picks the equation. */
export function byUnknown(sources: readonly FunctionSource[]): FunctionSource {
  if (sources.length === 1) return sources[0];
  const cases = sources.flatMap(({ body }, k) => [
    k < sources.length - 1 ? `case ${k}: {` : 'default: {',
    ...body,
    '}',
  ]);
  const parameters = Object.entries(sources[0].parameters).map(([given, type]) => {
    const name = given.replace(/^_/, '');
    return [sources.some((source) => name in source.parameters) ? name : given, type];
  });
  return {
    ...sources[0],
    parameters: { ...Object.fromEntries(parameters), unknown: 'number' },
    body: ['switch (unknown) {', ...cases, '}'],
  };
}
