/** Named local values: each is solved for when the row needs it, and substituted. */
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { atPath, LayerfitError } from '../../errors.js';
import { sub, sym, type Expr } from '../../language/expression/expr.js';
import { parseEquation } from '../../language/expression/parse.js';
import type { Rational } from '../../language/expression/rational.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { isCoefficient, pointOf, symbolAt, UNKNOWN } from '../declaration/symbols.js';
import type { LocalEntry } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';

const LONGEST_CHAIN = 24;

export class Locals {
  private readonly known = new Map<string, Expr>();

  /** `expand` writes out the differences and splines in an entry. */
  constructor(
    private readonly context: Context,
    private readonly expand: (e: Expr) => Expr,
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
    const entries = vocabulary.locals.filter((l) => l.name === name && l.primes === primes);
    const entry = entries.find((l) => l.at?.equals(at)) ?? entries.find((l) => !l.at);
    if (entry || (name === UNKNOWN && at.isZero)) return entry;
    throw new LayerfitError('invalid-scheme', `${symbol} is used, but "local" does not define it`);
  }

  private solve(symbol: string, entry: LocalEntry, pending: readonly string[]): Expr {
    const { vocabulary, notebook, unequal } = this.context;
    return atPath(['local', entry.key], () => {
      if (pending.length > LONGEST_CHAIN)
        throw new LayerfitError('limit', `a chain of local values may be ${LONGEST_CHAIN} long`);
      const scope = vocabulary.scope(pointOf(symbol).at as Rational);
      const [first, second] = parseEquation(entry.text, scope);
      const [left, right] = second ? [first, second] : [sym(symbol), first];
      if (!unequal)
        notebook.note({
          kind: 'premise',
          title: 'Local values',
          text: 'They are stated by formulas, or by equations that they satisfy.',
          by: 'declaration',
          formulas: [{ left, right }],
        });
      const [own, rest] = [left, right].map((e) =>
        this.resolve(this.expand(e), [...pending, symbol]),
      );
      const isFormula = !second && !dependsOn(rest, symbol);
      const answer = isFormula ? undefined : solveFor(sub(own, rest), symbol);
      const value = answer?.value ?? rest;
      if (pending.some((other) => dependsOn(value, other))) return value;
      this.known.set(symbol, value);
      if (answer && !unequal)
        notebook.note({
          kind: 'substitution',
          title: 'Local values, solved',
          text: 'Each equation is solved for its value, which is then replaced in the row.',
          by: answer.by,
          check: SOLUTION_CHECK,
          formulas: [{ left: sym(symbol), right: value }],
        });
      return value;
    });
  }
}
