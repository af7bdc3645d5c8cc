/** The y' and y'' that are left once the higher derivatives are gone. */
import { atPath, LayerfitError } from '../../errors.js';
import { call, sub, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { parseExpression } from '../../language/reading/parse.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { Ratio } from '../algebra/ratio.js';
import { solveLinear, SYSTEM_CHECK, timesDeterminant } from '../cas/linear-system.js';
import { abbreviated } from '../context/abbreviate.js';
import type { Context } from '../context/context.js';
import { scopeOf } from '../declaration/scope.js';
import { mapPoints, symbolAt, UNKNOWN } from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';
import { primesOfUnknown } from './equation.js';
import type { Premises } from './premises.js';

const KEY = 'derivatives';

/** Removes the derivatives under "eliminate" from an expression. */
type Elimination = (e: Expr) => Expr;

/** A row is linear in its fitted factors too, and no abbreviation should hide them. */
const withFactors =
  (premises: Premises, { vocabulary }: Context) =>
  (symbol: string): boolean =>
    premises.isOperand(symbol) || vocabulary.factors.includes(symbol);

/** Each relation that the row needs, itself or through another, as what is to be 0. */
function relationsFor(
  residual: Expr,
  eliminate: Elimination,
  premises: Premises,
  { declaration, vocabulary, notebook, used }: Context,
): Map<string, Expr> {
  const entries = Object.entries(declaration.derivatives ?? {}).map(([key, text]) => {
    const primes = primesOfUnknown(key);
    if (primes !== 1 && primes !== 2) refuseAt([KEY, key], "expected y' or y''", true);
    return { key, text, unknown: symbolAt(UNKNOWN, primes) };
  });
  const relations = new Map<string, Expr>();
  for (;;) {
    const read = symbolsOf(residual, ...relations.values());
    const next = entries.find(({ unknown }) => read.has(unknown) && !relations.has(unknown));
    if (!next) return relations;
    used.add(`${KEY}.${next.key}`);
    atPath([KEY, next.key], () => {
      const [left, right] = [
        sym(next.unknown),
        parseExpression(`${next.text}`, scopeOf(vocabulary)),
      ];
      notebook.note({
        kind: 'premise',
        title: 'The first two derivatives',
        text: 'These stand for them wherever they are left, and in each other.',
        by: 'declaration',
        formulas: [{ left, right }],
      });
      relations.set(next.unknown, sub(left, eliminate(premises.read(right))));
    });
  }
}

/** Solves the relations together, and multiplies the row by their determinant. */
function withRelations(
  residual: Expr,
  relations: ReadonlyMap<string, Expr>,
  premises: Premises,
  context: Context,
): Expr {
  const atoms = new Atoms();
  const unknowns = [...relations.keys()];
  const isOperand = withFactors(premises, context);
  const [[row, ...equations], abbreviations] = context.definitions.recording(() =>
    [residual, ...relations.values()].map((e) =>
      abbreviated(atoms, atoms.toRatio(e), { isOperand }, context),
    ),
  );
  const unfit = (): never => refuseAt([KEY], `these do not fix ${unknowns.join(' and ')}`);
  const { value: solution, by } = solveLinear(atoms, equations.map(atoms.toRatio), unknowns, {
    notLinear: (unknown) => refuseAt([KEY], `these must be linear in ${unknown}`),
    undetermined: unfit,
    contradictory: unfit,
  });
  const cleared = (value: Ratio): Expr => atoms.toExpr(timesDeterminant(value, solution));
  context.notebook.note({
    kind: 'substitution',
    title: 'The first two derivatives, solved',
    text: 'With the higher derivatives removed, the relations are solved together. The row is multiplied by their determinant, d.',
    by,
    ownPart: 'collects the relations and names their factors',
    check: SYSTEM_CHECK,
    formulas: [
      { left: row, right: ZERO, remark: 'the row' },
      ...equations.map((left) => ({ left, right: ZERO })),
      ...abbreviations,
      { left: context.notebook.own('d'), right: atoms.toExpr(solution.determinant) },
    ],
  });
  return cleared(atoms.toRatio(row));
}

/**
 * On unequal steps D2(y) is off by a term in h*y''', and a correction has a term in h*y''. So that
 * corrections keep their order there, the y'' in them loses that term too.
 */
function withSkewRemoved(
  residual: Expr,
  eliminate: Elimination,
  premises: Premises,
  context: Context,
): Expr {
  const { differences } = premises;
  const [second, third, fourth] = [2, 3, 4].map((primes) => symbolAt(UNKNOWN, primes));
  if (!differences.hasCorrections || !dependsOn(residual, second)) return residual;
  const corrected = differences.expand(call('corrected', call('D2', sym(UNKNOWN))));
  const skewless = eliminate(substitute(corrected, new Map([[fourth, ZERO]])));
  if (dependsOn(skewless, third)) return residual;
  const atoms = new Atoms();
  const isOperand = withFactors(premises, context);
  const [[row, right], abbreviations] = context.definitions.recording(() =>
    [residual, skewless].map((e) => abbreviated(atoms, atoms.toRatio(e), { isOperand }, context)),
  );
  context.notebook.note({
    kind: 'substitution',
    title: 'The second derivative in the corrections',
    text: "The y'' that the corrections leave is itself corrected for the difference of the steps.",
    by: 'layerfit',
    formulas: [{ left: row, right: ZERO }, { left: sym(second), right }, ...abbreviations],
  });
  return substitute(row, new Map([[second, right]]));
}

export function discretised(
  residual: Expr,
  eliminate: Elimination,
  premises: Premises,
  context: Context,
): Expr {
  const relations = relationsFor(residual, eliminate, premises, context);
  const solved = relations.size
    ? withRelations(residual, relations, premises, context)
    : context.unequal
      ? withSkewRemoved(residual, eliminate, premises, context)
      : residual;
  return mapPoints(solved, ({ name, primes, at }) => {
    if (name !== UNKNOWN || primes === 0) return undefined;
    if (primes <= 2) return premises.differences.central(primes);
    throw new LayerfitError(
      'invalid-scheme',
      `${symbolAt(name, primes, at)} is left in the row; add it to "eliminate"`,
    );
  });
}
