import type { Doubt } from '../reading/doubts/doubts.js';
import { INFINITY, sub, type Expr } from '../expression/expr.js';
import { dependsOn, symbolsOf } from '../expression/traverse.js';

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
/** The variable of an integral in an equation. */
export const DUMMY = '@s';
const READING = '@y@';
const INTEGRAL = '@y&';
const BRACKET = '@y(';

/** The symbol of a derivative of an unknown, at x or at x + `shifts[shift]`. */
export const unknownSymbol = (order: number, shift?: number, unknown = 0): string =>
  `@y${unknown || ''}${"'".repeat(order)}${shift === undefined ? '' : `#${shift}`}`;

export interface Term {
  readonly unknown: number;
  readonly order: number;
  /** The index of its argument, among the problem's `shifts` or its `deviations`. */
  readonly shift?: number;
  readonly deviation?: number;
  /** True in an integrand, at the integral's `argument`. */
  readonly isIntegrated?: boolean;
}

export const isLocal = ({ shift, deviation, isIntegrated }: Term): boolean =>
  shift === undefined && deviation === undefined && !isIntegrated;

export const termSymbol = ({ unknown, order, shift, deviation, isIntegrated }: Term): string =>
  unknownSymbol(order, shift, unknown) +
  (isIntegrated ? '$' : deviation === undefined ? '' : `~${deviation}`);

const TERM = /^@y(\d*)('*)(?:#(\d+)|~(\d+)|(\$))?$/;

/** The inverse of `termSymbol`. */
export function termOf(symbol: string): Term {
  const match = TERM.exec(symbol);
  if (!match) throw new Error(`${symbol} is not the symbol of an unknown`);
  const term = { unknown: Number(match[1]), order: match[2].length };
  if (match[3]) return { ...term, shift: Number(match[3]) };
  if (match[4]) return { ...term, deviation: Number(match[4]) };
  return match[5] ? { ...term, isIntegrated: true } : term;
}

/** The inverse of a numbered symbol; undefined for any other. */
const indexAfter =
  (prefix: string) =>
  (symbol: string): number | undefined =>
    symbol.startsWith(prefix) ? Number(symbol.slice(prefix.length)) : undefined;

/** The symbol of one of a condition's `readings`. */
export const readingSymbol = (index: number): string => READING + index;
export const readingIndex = indexAfter(READING);

/** The symbol of one of the problem's `integrals`. */
export const integralSymbol = (index: number): string => INTEGRAL + index;
export const integralIndex = indexAfter(INTEGRAL);

/** The symbol of the derivative of one of the problem's `brackets`. */
export const bracketSymbol = (index: number): string => BRACKET + index;
export const bracketIndex = indexAfter(BRACKET);

/** The numbered symbols of one kind that expressions hold. */
export const indicesIn = (indexOf: typeof readingIndex, ...roots: Expr[]): number[] =>
  [...symbolsOf(...roots)].flatMap((symbol) => indexOf(symbol) ?? []);

/** True for unknowns, found constants, readings, integrals and brackets. */
export const isUnknown = (name: string): boolean => name.startsWith('@y');

export const hasUnknown = (e: Expr): boolean => [...symbolsOf(e)].some(isUnknown);

/** The unknowns and found constants that expressions hold. */
export const termsIn = (...roots: Expr[]): Term[] =>
  [...symbolsOf(...roots)].filter((symbol) => TERM.test(symbol)).map(termOf);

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
  /** The equation is `residual = 0` wherever no bracket jumps: their derivatives are written out. */
  readonly residual: Expr;
  /** The two sides as typed, with a symbol for each of the `brackets`. */
  readonly sides: readonly [Expr, Expr];
  readonly path: Path;
  /** It holds the highest derivative of this unknown, and no two equations have the same. */
  readonly unknown: number;
}

/** An integral in an equation. */
export interface Integral {
  /** In `X`, `DUMMY`, and unknowns at x and at `argument`. */
  readonly integrand: Expr;
  /** Where it reads the unknowns: a constant times `DUMMY`, plus a function of `X`. */
  readonly argument: Expr;
  /** In `X`. */
  readonly from: Expr;
  readonly to: Expr;
  /** The user's name for `DUMMY`, for display. */
  readonly dummy: string;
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

export const placesOf = (reading: Reading): Expr[] =>
  reading.kind === 'value' ? [reading.point] : [reading.from, reading.to];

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

/** A place in an entry that may have been meant otherwise than it is read. */
export interface EntryDoubt {
  readonly path: Path;
  readonly doubt: Doubt;
}

export const describeDoubt = ({ path, doubt }: EntryDoubt): string => `${path.join('.')}: ${doubt}`;

/** A parsed problem. Any symbol that does not start with `@` is a parameter. */
export interface Problem {
  /** As they first appear. */
  readonly unknowns: readonly Unknown[];
  readonly found: readonly Found[];
  /** As many as unknowns, with the functions put in. */
  readonly equations: readonly Equation[];
  /** Those of `left`, `right`, then `conditions`: as many as the orders and found constants, or fewer at a singular end. */
  readonly conditions: readonly Condition[];
  /** The distinct s of terms such as y(x + s). A delay is negative; any may come to 0. */
  readonly shifts: readonly Expr[];
  /** Any other arguments of unknowns, in `X`: the x/2 of y(x/2), and the 0.3 of y(0.3). */
  readonly deviations: readonly Expr[];
  readonly integrals: readonly Integral[];
  /** What is differentiated though it may jump, as k*y' does. Each may hold those before it. */
  readonly brackets: readonly Expr[];
  /** True if it had shifts, and is their Taylor reduction. */
  readonly isReduced?: boolean;
  readonly domain: readonly [Expr, Expr];
  /** Definitions, in the order in which kernels take their values. */
  readonly parameters: ReadonlyMap<string, Expr>;
  readonly functions: ReadonlyMap<string, NamedFunction>;
  /** True if equations, conditions and integrands are linear in unknowns and found constants together. */
  readonly linear: boolean;
  readonly variable: string;
  /** True if its texts show that `E` is Euler's number. */
  readonly hasCapitalE: boolean;
  readonly doubts: readonly EntryDoubt[];
  readonly title?: string;
  /** What it was parsed from, so that a function can be replaced. */
  readonly entries: Entries;
}

/** True for `inf` and `-inf`. */
export const isInfinite = (place: Expr): boolean => dependsOn(place, INFINITY);

/** An equation as it was typed, then what each of its brackets holds. */
export function writtenForms(
  { brackets }: Pick<Problem, 'brackets'>,
  { sides }: Pick<Equation, 'sides'>,
): Expr[] {
  const forms = new Set([sub(...sides)]);
  // The set grows as it is read.
  for (const form of forms) for (const k of indicesIn(bracketIndex, form)) forms.add(brackets[k]);
  return [...forms];
}

/** Equation j is then that of unknown j. */
export const equationsByUnknown = ({ equations }: Problem): Equation[] =>
  equations.toSorted((p, q) => p.unknown - q.unknown);
