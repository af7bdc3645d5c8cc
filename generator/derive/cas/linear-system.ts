/**
 * Linear conditions on several unknowns. nerdamer solves one equation at a time while a pivot cannot
 * vanish, and the rest together. That order keeps the formulas short, and free of needless divisors.
 */
import { LayerfitError } from '../../errors.js';
import { dependsOn } from '../../language/expression/traverse.js';
import type { Atoms } from '../algebra/atoms.js';
import { productOf } from '../algebra/factor.js';
import { Polynomial } from '../algebra/polynomial.js';
import { definiteSign, isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { vanishes } from '../algebra/square-identities.js';
import { determinants, type Quotients } from './cramer.js';
import { workerOf, type Answer } from './nerdamer.js';
import { solveFor } from './solve.js';

export const SYSTEM_CHECK = 'put back into each condition, the solution leaves exactly 0';

export interface Solution extends Quotients {
  /** The unknowns that were solved for together, in the order of the numerators. */
  readonly coupled: readonly string[];
  /** The others, in terms of those. */
  readonly eliminated: ReadonlyMap<string, Ratio>;
}

/** How a caller words what can be wrong with its conditions. */
export interface Faults {
  notLinear(unknown: string): never;
  undetermined(unknowns: readonly string[]): never;
  contradictory(): never;
}

const cannotVanish = (p: Polynomial): boolean => definiteSign(Ratio.of(p)) !== 0;

function* choices<T>(items: readonly T[], count: number): Generator<T[]> {
  if (count === 0) yield [];
  else
    for (const [k, item] of items.entries())
      for (const rest of choices(items.slice(k + 1), count - 1)) yield [item, ...rest];
}

/** The factor of each unknown, and then what is left. */
function linearForm(p: Polynomial, unknowns: readonly string[]): [Polynomial[], Polynomial] {
  const rest = p.terms.filter(({ monomial }) => !monomial.some(([s]) => unknowns.includes(s)));
  return [unknowns.map((unknown) => p.coefficient(unknown, 1)), Polynomial.of(rest)];
}

/** A value that is linear in the unknowns, times the determinant, with the solution put in. */
export function timesDeterminant(value: Ratio, solution: Solution): Ratio {
  const { top, bottom } = value.substitute(solution.eliminated);
  const [factors, rest] = linearForm(top, solution.coupled);
  const cleared = factors.reduce(
    (total, factor, k) => total.add(factor.mul(solution.numerators[k])),
    rest.mul(solution.determinant),
  );
  return Ratio.of(cleared, bottom);
}

export const valueOf = (value: Ratio, solution: Solution): Ratio =>
  timesDeterminant(value, solution).div(Ratio.of(solution.determinant));

function requireLinear(
  atoms: Atoms,
  value: Ratio,
  unknowns: readonly string[],
  faults: Faults,
): void {
  const hidden = [
    ...value.bottom.flatMap((factor) => factor.symbols),
    ...value.symbols.filter((symbol) => atoms.isAtom(symbol)),
  ].map(atoms.meaningOf);
  const powers = value.top.groupedBy((symbol) => unknowns.includes(symbol)).map(([power]) => power);
  const unknown = unknowns.find(
    (name) =>
      hidden.some((e) => dependsOn(e, name)) ||
      powers.some((p) => p.symbols.includes(name) && p.key !== Polynomial.symbol(name).key),
  );
  if (unknown) faults.notLinear(unknown);
}

/** Each condition is to be 0. There may be more of them than unknowns, if they agree. */
export function solveLinear(
  atoms: Atoms,
  conditions: readonly Ratio[],
  unknowns: readonly string[],
  faults: Faults,
): Answer<Solution> {
  conditions.forEach((condition) => requireLinear(atoms, condition, unknowns, faults));
  const answers: Answer<unknown>[] = [];
  const eliminated = new Map<string, Ratio>();
  const open = (values: readonly Ratio[]): Polynomial[] =>
    values.filter((value) => !vanishes(atoms, value)).map(({ top }) => top);
  let [equations, coupled] = [open(conditions), [...unknowns]];
  for (;;) {
    const [pivot] = equations.flatMap((equation) =>
      coupled.flatMap((unknown) =>
        cannotVanish(equation.coefficient(unknown, 1)) ? { equation, unknown } : [],
      ),
    );
    if (!pivot) break;
    const answer = solveFor(atoms.toExpr(pivot.equation), pivot.unknown);
    const step = new Map([[pivot.unknown, atoms.toRatio(answer.value)]]);
    answers.push(answer);
    eliminated.forEach((value, name) => eliminated.set(name, value.substitute(step)));
    step.forEach((value, name) => eliminated.set(name, value));
    equations = open(equations.map((equation) => Ratio.of(equation).substitute(step)));
    coupled = coupled.filter((unknown) => unknown !== pivot.unknown);
  }

  const together = (chosen: Polynomial[]): Quotients | undefined => {
    if (!chosen.length) return { determinant: Polynomial.ONE, numerators: [] };
    if (chosen.length > 1) {
      const forms = chosen.map((equation) => linearForm(equation, coupled));
      const [matrix, right] = [forms.map(([row]) => row), forms.map(([, rest]) => rest.neg())];
      const answer = determinants(atoms, matrix, right);
      answers.push(answer);
      return answer.value;
    }
    if (!chosen[0].symbols.includes(coupled[0])) return undefined;
    const answer = solveFor(atoms.toExpr(chosen[0]), coupled[0]);
    answers.push(answer);
    const { top, bottom } = atoms.toRatio(answer.value);
    return { determinant: productOf(bottom), numerators: [top] };
  };
  for (const chosen of choices(equations, coupled.length)) {
    const quotients = together(chosen);
    if (!quotients) continue;
    // A power of h in all of them could underflow.
    const [{ coefficient, monomial }] = quotients.determinant.content.terms;
    const common = Polynomial.of([
      { coefficient, monomial: monomial.filter(([s]) => isPositive(s)) },
    ]).pow(-1);
    const [determinant, ...numerators] = [quotients.determinant, ...quotients.numerators].map((p) =>
      p.mul(common),
    );
    const solution = { determinant, numerators, coupled, eliminated };
    const holds = (value: Ratio): boolean => vanishes(atoms, timesDeterminant(value, solution));
    if (!equations.every((equation) => holds(Ratio.of(equation)))) faults.contradictory();
    if (!conditions.every(holds))
      throw new LayerfitError('algebra-check', 'a solution of a linear system failed its check');
    return { value: solution, by: workerOf(answers) };
  }
  const isImpossible = equations.some((p) => !p.symbols.some((s) => coupled.includes(s)));
  return isImpossible ? faults.contradictory() : faults.undetermined(coupled);
}

/** Solves `matrix * values = right`. `singular` refuses a matrix that is. */
export function solveSystem(
  atoms: Atoms,
  matrix: readonly (readonly Ratio[])[],
  right: readonly Ratio[],
  singular: () => never,
): Answer<Ratio[]> {
  const names = right.map((_, k) => `@x${k}`);
  const unknowns = names.map((name) => Ratio.symbol(name));
  const conditions = matrix.map((row, i) =>
    Ratio.sum(row.map((entry, j) => entry.mul(unknowns[j]))).sub(right[i]),
  );
  const faults = { notLinear: singular, undetermined: singular, contradictory: singular };
  const { value, by } = solveLinear(atoms, conditions, names, faults);
  return { value: unknowns.map((unknown) => valueOf(unknown, value)), by };
}
