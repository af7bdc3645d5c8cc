/** Local values, each solved for when the row needs it. A weight keeps its name; the rest are put in. */
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { atPath, LayerfitError } from '../../errors.js';
import { sub, sym, type Expr } from '../../language/expression/expr.js';
import { parseEquation } from '../../language/reading/parse.js';
import type { Rational } from '../../language/expression/rational.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { scopeOf } from '../declaration/scope.js';
import { isCoefficient, pointOf, symbolAt, UNKNOWN } from '../declaration/symbols.js';
import type { LocalEntry } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';
import { restricted } from './equation.js';

const LONGEST_CHAIN = 24;

/** A formula that comes back to its own key is an equation for it, which its author may not have meant. */
function inRing<T>(isFormula: boolean, symbol: string, solve: () => T): T {
  try {
    return solve();
  } catch (error) {
    if (!isFormula || !(error instanceof LayerfitError)) throw error;
    throw new LayerfitError(
      error.code,
      `${error.reason}; its formula reads ${symbol} again, itself or through other local values`,
    );
  }
}

export class Locals {
  private readonly known = new Map<string, Expr>();

  /** `read` writes out an entry at an offset, with the local values in it. */
  constructor(
    private readonly context: Context,
    private readonly read: (e: Expr, at: Rational, pending: readonly string[]) => Expr,
    private readonly isWeight: (value: Expr) => boolean,
  ) {
    for (const { name, primes, key } of context.vocabulary.locals) {
      const centre = symbolAt(name, primes);
      if (key.includes('[') && name !== UNKNOWN)
        context.notebook.alias(centre, sym(`${centre}[0]`));
    }
  }

  /**
   * Values in `pending` are being solved for, and stay symbols. So a ring of definitions becomes
   * one equation for the value that was asked for first.
   */
  resolve(e: Expr, pending: readonly string[] = []): Expr {
    const values = new Map<string, Expr>();
    for (const symbol of symbolsOf(e)) {
      const entry = pending.includes(symbol) ? undefined : this.entryFor(symbol);
      if (entry) values.set(symbol, this.known.get(symbol) ?? this.solve(symbol, entry, pending));
    }
    return substitute(e, values);
  }

  private entryFor(symbol: string): LocalEntry | undefined {
    const { name, primes, at } = pointOf(symbol);
    const { vocabulary } = this.context;
    if (!vocabulary.varies(name) || isCoefficient(name) || typeof at === 'string') return undefined;
    if (name === UNKNOWN && primes === 0 && at.isInteger) return undefined;
    const entry = vocabulary.entryAt(name, primes, at);
    if (entry || (name === UNKNOWN && at.isZero)) return entry;
    throw new LayerfitError('invalid-scheme', `${symbol} is used, but "local" does not define it`);
  }

  private solve(symbol: string, entry: LocalEntry, pending: readonly string[]): Expr {
    const { declaration, vocabulary, notebook, definitions, used } = this.context;
    const at = pointOf(symbol).at as Rational;
    used.add(`local.${entry.key}`);
    return atPath(['local', entry.key], () => {
      if (pending.length > LONGEST_CHAIN)
        throw new LayerfitError('limit', `a chain of local values may be ${LONGEST_CHAIN} long`);
      const [first, second] = parseEquation(entry.text, scopeOf(vocabulary, { index: at }));
      const [left, right] = second ? [first, second] : [sym(symbol), first];
      notebook.note({
        kind: 'premise',
        title: 'Local values',
        text: 'They are stated by formulas, or by equations that they satisfy.',
        by: 'declaration',
        formulas: [{ left, right }],
      });
      const [own, rest] = [left, right].map((e) => this.read(e, at, [...pending, symbol]));
      const isFormula = !second && !dependsOn(rest, symbol);
      const answer = isFormula
        ? undefined
        : inRing(!second, symbol, () => solveFor(sub(own, rest), symbol));
      const value = answer?.value ?? rest;
      if (pending.some((other) => dependsOn(value, other))) return value;
      // "scale" picks terms by their power of h, which a name would hide.
      const keepsName = this.isWeight(value) && !declaration.scale;
      const result = keepsName ? definitions.keep(symbol, restricted(value, declaration)) : value;
      this.known.set(symbol, result);
      if (answer)
        notebook.note({
          kind: 'substitution',
          title: 'Local values, solved',
          text: 'Each equation is solved for its value. A value that holds y or f is then replaced in the row.',
          by: answer.by,
          check: SOLUTION_CHECK,
          formulas: [{ left: sym(symbol), right: value }],
        });
      return result;
    });
  }
}
