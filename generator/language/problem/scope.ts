/** What the names of a problem mean in one of its texts. */
import { LIMITS } from '../../limits.js';
import { derivative } from '../expression/derivative.js';
import { sym, type Expr } from '../expression/expr.js';
import { plainSymbol, type Reference, type Scope } from '../reading/parse.js';
import { childrenOf, dependsOn, substitute } from '../expression/traverse.js';
import { termsIn, unknownSymbol, X } from './problem.js';
import type { EntryDoubt, NamedFunction, Path, Problem } from './problem.js';
import { hasStep, mayJump } from './jumps.js';
import { ORDER_TOO_HIGH, totalDerivative, variesWithX } from './total-derivative.js';

export interface Names {
  readonly unknowns: readonly string[];
  readonly variable: string;
  readonly found: readonly string[];
  readonly parameters: readonly string[];
  readonly functions: ReadonlyMap<string, NamedFunction>;
  /** The terms that calls have written out so far. */
  readonly spent: { terms: number };
  readonly hasCapitalE: boolean;
  /** Those that the texts have raised so far. */
  readonly doubts: EntryDoubt[];
}

export const namesOf = ({
  unknowns,
  variable,
  found,
  parameters,
  functions,
  hasCapitalE,
}: Problem): Names => ({
  unknowns: unknowns.map(({ name }) => name),
  variable,
  found: found.map(({ name }) => name),
  parameters: [...parameters.keys()],
  functions,
  spent: { terms: 0 },
  hasCapitalE,
  doubts: [],
});

/** The scope, with its doubts filed under the entry at `path`. */
export const noting = (scope: Scope, { doubts }: Names, path: Path): Scope => ({
  ...scope,
  doubt: (doubt) => doubts.push({ path, doubt }),
});

/** What differs between the kinds of text. */
export interface Meanings {
  /** By default an unknown is refused. */
  readonly unknown?: (reference: Reference, index: number) => Expr;
  /** The value of the variable, where it is typed or a function needs it. By default `X`. */
  readonly variable?: (reference: Reference) => Expr;
  /** Why a found constant cannot stand here, if it cannot. */
  readonly noFound?: string;
}

export const foundSymbol = ({ unknowns }: Names, k: number): string =>
  unknownSymbol(0, undefined, unknowns.length + k);

/** The name of a found constant that `e` holds, if it holds any. */
export const foundIn = ({ unknowns, found }: Names, e: Expr): string | undefined =>
  termsIn(e)
    .map(({ unknown }) => found[unknown - unknowns.length])
    .find(Boolean);

/** An argument that bears the variable's name is `X`, so that a prime in the body means d/dx. */
export const argumentSymbols = (typed: readonly string[], variable: string): string[] =>
  typed.map((name, i) => (name === variable ? X : `@argument${i}`));

const DEPTHS = new WeakMap<Expr, number>();

function depthOf(e: Expr): number {
  let depth = DEPTHS.get(e);
  if (depth === undefined) DEPTHS.set(e, (depth = 1 + Math.max(0, ...childrenOf(e).map(depthOf))));
  return depth;
}

export const WHOLE_FLUX = `in the equation itself, differentiate the whole flux, as in (k*y')'`;

export const BRACKET_MAY_JUMP = `this bracket may jump, and its derivative would hold an impulse; ${WHOLE_FLUX}`;

/** The body of a function at the arguments of one call. Papers write `a` for a(x), and `a'(x)`. */
function called(
  { arguments: typed, body }: NamedFunction,
  reference: Reference,
  { variable, spent }: Names,
  valueOfVariable: () => Expr,
): Expr {
  const { name, primes, refuse } = reference;
  const symbols = argumentSymbols(typed, variable);
  const form = `${name}(${typed.join(', ')})`;
  const isOfVariable = symbols.length === 1 && symbols[0] === X;
  const args =
    reference.args ??
    (isOfVariable ? [valueOfVariable()] : refuse(`${name} needs its arguments, as in ${form}`));
  if (args.length !== symbols.length)
    refuse(
      `${form} takes ${typed.length} argument${typed.length > 1 ? 's' : ''}, not ${args.length}`,
    );
  if (primes > 0) {
    if (symbols.length > 1 || (!isOfVariable && dependsOn(body, X)))
      refuse(`${form} depends on more than one variable, so a prime on it is ambiguous`);
    if (primes > LIMITS.order) refuse(ORDER_TOO_HIGH, 'unsupported');
    for (let order = 0; order < primes; order++) {
      if (mayJump(body, (symbol) => symbol === symbols[0]))
        refuse(
          `${name}${"'".repeat(order)}(${typed[0]}) may jump, and its derivative would hold an impulse; ${WHOLE_FLUX}`,
          'unsupported',
        );
      body = derivative(body, symbols[0]);
    }
  }
  if ((spent.terms += body.size) > LIMITS.callTerms)
    refuse(`the calls of functions may write out at most ${LIMITS.callTerms} terms`, 'limit');
  const values = new Map(symbols.map((symbol, i) => [symbol, args[i]]));
  if (!values.has(X) && dependsOn(body, X)) values.set(X, valueOfVariable());
  const value = substitute(body, values);
  if (depthOf(value) > LIMITS.callDepth)
    refuse(`a call, once written out, may be ${LIMITS.callDepth} operations deep`, 'limit');
  return value;
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export function countMismatch(equations: number, unknowns: readonly string[]): string {
  const listed = unknowns.length > 0 ? ` (${unknowns.slice(0, 70).join(', ')})` : '';
  return `the problem has ${counted(equations, 'equation')} for ${counted(unknowns.length, 'unknown')}${listed}; each unknown needs one equation`;
}

// The variable is x or t unless a term shows otherwise, so these end up as unknown names.
const COORDINATES = new Set(['r', 'z', 'rho', 'xi', 'eta', 'zeta', 'theta', 'tau']);

function adviceOnName(
  { name: typed, primes, args }: Reference,
  { unknowns, variable }: Names,
): string {
  if (typed.includes(`_${variable}`))
    return `; write a derivative with primes, as in ${unknowns[0]}''`;
  if (typed === 'periodic')
    return `; periodic ends are a condition for each derivative below the highest, as in ${unknowns[0]}(0) = ${unknowns[0]}(1)`;
  const name = typed.slice(0, 40);
  const define = `define ${name}(${variable}) under "functions"`;
  if (primes > 0)
    return `; if it is known, ${define}; if not, ${countMismatch(unknowns.length, [...unknowns, name])}`;
  const asVariable =
    !args && COORDINATES.has(name) ? `, or if it is the variable, say "variable: ${name}"` : '';
  return `; ${args ? `${define}, or ` : ''}give ${name} a value under "parameters"${asVariable}`;
}

export function scopeOf(
  names: Names,
  meanings: Meanings = {},
): Required<Pick<Scope, 'resolve' | 'differentiate'>> & Scope {
  const { unknowns, variable, found, parameters, functions } = names;
  const valueOfVariable = meanings.variable ?? ((): Expr => sym(X));
  const vetted = (e: Expr, { name, refuse }: Reference): Expr => {
    const held = meanings.noFound && foundIn(names, e);
    if (!held) return e;
    const through = held === name ? '' : `, which ${name} uses,`;
    return refuse(`${held}${through} is to be found, so ${meanings.noFound}`, 'unsupported');
  };
  return {
    names: new Set([...parameters, ...functions.keys(), ...found, variable, ...unknowns]),
    callable: new Set([...unknowns, ...functions.keys()]),
    unknowns: new Set(unknowns),
    constants: new Set([...parameters, ...found]),
    foreign: true,
    hasCapitalE: names.hasCapitalE,
    conditional: true,
    differentiate: (e, refuse) =>
      hasStep(e, variesWithX(unknowns.length))
        ? refuse(BRACKET_MAY_JUMP, 'unsupported')
        : totalDerivative(e, unknowns.length, refuse),
    hint: (_, reference) => adviceOnName(reference, names),
    resolve(reference) {
      const { name, primes, refuse } = reference;
      const index = unknowns.indexOf(name);
      if (index >= 0)
        return meanings.unknown?.(reference, index) ?? refuse(`${name} cannot appear here`);
      const definition = functions.get(name);
      if (definition) {
        const value = called(definition, reference, names, () => valueOfVariable(reference));
        return vetted(value, reference);
      }
      if (primes > 0) {
        const which = unknowns.length > 1 ? 'are the unknowns' : 'is the unknown';
        refuse(`${unknowns.join(', ')} ${which}, so ${name} cannot take a prime`);
      }
      if (name === variable) return valueOfVariable(reference);
      const k = found.indexOf(name);
      return k < 0 ? plainSymbol(reference) : vetted(sym(foundSymbol(names, k)), reference);
    },
  };
}

/** For a text that may hold neither the variable nor an unknown. */
export function constantScope(names: Names, noFound = 'a parameter cannot depend on it'): Scope {
  const { variable, parameters, functions, found } = names;
  const constant = `this entry is a constant, so it cannot depend on ${variable}`;
  return {
    ...scopeOf(names, {
      noFound,
      variable: ({ name, refuse }) => refuse(`${constant}, as ${name} does here`),
    }),
    names: new Set([...parameters, ...functions.keys(), ...found]),
    callable: new Set(functions.keys()),
    unknowns: undefined,
    differentiate: undefined,
    hint: (name) =>
      name === variable
        ? `; ${constant}; a function is defined with its argument, as in a(${variable}): 1 + ${variable}`
        : '',
  };
}
