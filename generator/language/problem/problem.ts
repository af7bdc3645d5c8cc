import type { Expr } from '../expression/expr.js';
import { symbolsOf } from '../expression/traverse.js';

/** One second-order equation with a condition at each end, as a file or a program gives it. */
export interface ProblemInput {
  equation: string;
  domain: readonly (number | string)[];
  parameters?: Readonly<Record<string, number | string>>;
  left: string | number;
  right: string | number;
  exact?: string | number;
  guess?: string | number;
  variable?: string;
  name?: string;
  description?: string;
}

type Value = string | number;
type ByName = Readonly<Record<string, Value>>;

/** Any problem, as a file or a program gives it. `equation` and `equations` are one key. */
export interface GeneralProblemInput {
  equation?: string | readonly string[];
  equations?: string | readonly string[];
  domain: readonly Value[];
  parameters?: ByName;
  functions?: ByName;
  left?: Value | readonly Value[];
  right?: Value | readonly Value[];
  conditions?: string | readonly string[];
  history?: Value | ByName;
  find?: ByName;
  exact?: Value | ByName;
  guess?: Value | ByName;
  variable?: string;
  name?: string;
  description?: string;
}

// Whatever the user calls them, the variable and the unknowns get names that no parameter can have.
export const X = '@x';
const READING = '@y@';

/** The symbol of a derivative of an unknown, at x or at x + `shifts[shift]`. */
export const unknownSymbol = (order: number, shift?: number, unknown = 0): string =>
  `@y${unknown || ''}${"'".repeat(order)}${shift === undefined ? '' : `#${shift}`}`;

export interface Term {
  readonly unknown: number;
  readonly order: number;
  readonly shift?: number;
}

/** The inverse of `unknownSymbol`. */
export function termOf(symbol: string): Term {
  const match = /^@y(\d*)('*)(?:#(\d+))?$/.exec(symbol);
  if (!match) throw new Error(`${symbol} is not the symbol of an unknown`);
  const term = { unknown: Number(match[1]), order: match[2].length };
  return match[3] === undefined ? term : { ...term, shift: Number(match[3]) };
}

/** The symbol of one of a condition's `readings`. */
export const readingSymbol = (index: number): string => READING + index;

/** The inverse of `readingSymbol`; undefined for any other symbol. */
export const readingIndex = (symbol: string): number | undefined =>
  symbol.startsWith(READING) ? Number(symbol.slice(READING.length)) : undefined;

/** True for unknowns, found constants and readings. */
export const isUnknown = (name: string): boolean => name.startsWith('@y');

export const hasUnknown = (e: Expr): boolean => [...symbolsOf(e)].some(isUnknown);

/** The unknowns and found constants that expressions hold. */
export const termsIn = (...roots: Expr[]): Term[] =>
  [...symbolsOf(...roots)]
    .filter((symbol) => isUnknown(symbol) && readingIndex(symbol) === undefined)
    .map(termOf);

/** The keys that lead to an entry of the input. */
export type Path = readonly (string | number)[];

export interface Unknown {
  readonly name: string;
  /** Its highest derivative in any equation. */
  readonly order: number;
  /** Its values beyond each end, in `X` and the parameters. */
  readonly history: readonly [before?: Expr, after?: Expr];
  /** What the key `history` gives. An end condition may win over it. */
  readonly givenHistory?: Expr;
  readonly guess?: Expr;
  readonly exact?: Expr;
}

/** Constant k of `find` is the symbol `unknownSymbol(0, undefined, unknowns.length + k)`. */
export interface Found {
  readonly name: string;
  readonly start: Expr;
}

export interface Equation {
  /** The equation is `residual = 0`. */
  readonly residual: Expr;
  /** The two sides as typed, for display. */
  readonly sides: readonly [Expr, Expr];
  readonly path: Path;
  /** It holds the highest derivative of this unknown, and no two equations have the same. */
  readonly unknown: number;
}

/** A number that a condition takes from the solution. Points and limits are constants. */
export type Reading =
  | {
      readonly kind: 'value';
      readonly unknown: number;
      readonly order: number;
      readonly point: Expr;
    }
  | {
      readonly kind: 'integral';
      /** In `X`, unshifted unknowns up to their orders, and found constants. */
      readonly integrand: Expr;
      readonly from: Expr;
      readonly to: Expr;
      /** The user's name for `X` in it, for display. */
      readonly dummy: string;
    };

export interface Condition {
  /** Zero for the solution: in reading symbols, found constants and parameters. */
  readonly residual: Expr;
  readonly readings: readonly Reading[];
  /** Set under `left` (0) and `right` (1), and where every reading is a value at that end. */
  readonly end?: 0 | 1;
  readonly path: Path;
  /** As typed. Under `left` and `right` they hold `X` and the unknowns themselves, not their values. */
  readonly sides: readonly [Expr, Expr];
  /** Points named under `left` or `right`, as in `y(0) = 1`; each must be that end. */
  readonly points: readonly Expr[];
}

/** The keys of the two ends, by `Condition.end`. */
export const SIDES = ['left', 'right'] as const;

/** True under `left` and `right`, where a condition is written without its point. */
export const isUnderEnd = ({ path }: { readonly path: Path }): boolean => path[0] !== 'conditions';

export interface NamedFunction {
  readonly arguments: readonly string[];
  /** In the symbols that `argumentSymbols` gives, with other functions already put in. */
  readonly body: Expr;
}

/** One text of the input. */
export interface Entry {
  readonly path: Path;
  readonly text: string;
}

export interface FunctionEntry extends Entry {
  readonly arguments: readonly string[];
}

/** A text about one unknown. Without a name, it is about the first. */
export interface UnknownEntry extends Entry {
  readonly name?: string;
}

/** The input as texts, in one shape however it was given. Names are canonical. */
export interface Entries {
  readonly equations: readonly Entry[];
  readonly conditions: readonly Entry[];
  readonly domain: readonly Entry[];
  readonly parameters: ReadonlyMap<string, Entry>;
  readonly functions: ReadonlyMap<string, FunctionEntry>;
  readonly find: ReadonlyMap<string, Entry>;
  readonly history: readonly UnknownEntry[];
  /** A later entry replaces an earlier one. */
  readonly guess: readonly UnknownEntry[];
  readonly exact: readonly UnknownEntry[];
  readonly variable?: string;
  readonly title?: string;
}

/** A parsed problem. Any symbol that is not `X`, `PI` or an unknown is a parameter. */
export interface Problem {
  /** As they first appear. */
  readonly unknowns: readonly Unknown[];
  readonly found: readonly Found[];
  /** As many as unknowns, with the functions put in. */
  readonly equations: readonly Equation[];
  /** Those of `left`, `right`, then `conditions`: as many as the orders and found constants. */
  readonly conditions: readonly Condition[];
  /** The distinct s of terms such as y(x + s). A delay is negative; any may come to 0. */
  readonly shifts: readonly Expr[];
  /** True if it had shifts, and is their Taylor reduction. */
  readonly isReduced?: boolean;
  readonly domain: readonly [Expr, Expr];
  /** Definitions, in the order in which kernels take their values. */
  readonly parameters: ReadonlyMap<string, Expr>;
  readonly functions: ReadonlyMap<string, NamedFunction>;
  /** True if equations, conditions and integrands are linear in unknowns and found constants together. */
  readonly linear: boolean;
  readonly variable: string;
  readonly title?: string;
  /** What it was parsed from, so that a function can be replaced. */
  readonly entries: Entries;
}

/** Equation j is then that of unknown j. */
export const equationsByUnknown = ({ equations }: Problem): Equation[] =>
  equations.toSorted((p, q) => p.unknown - q.unknown);
