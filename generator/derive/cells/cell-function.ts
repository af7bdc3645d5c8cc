/** A function on one cell, from its own equation or its basis, that takes given values at the ends. */
import { atPath } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import { add, call, isNumber, mul, num, pow, sub, sum } from '../../language/expression/expr.js';
import { sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { parseEquation, parseExpression } from '../../language/reading/parse.js';
import { Rational } from '../../language/expression/rational.js';
import { dependsOn, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { allVanish, related } from '../algebra/exponentials.js';
import { Ratio } from '../algebra/ratio.js';
import { solveLinear, valueOf } from '../cas/linear-system.js';
import { workerOf, type Answer } from '../cas/nerdamer.js';
import { rootsOf } from '../cas/solve.js';
import type { Context, Reader } from '../context/context.js';
import type { Declaration } from '../declaration/schema.js';
import { scopeOf, type Setting } from '../declaration/scope.js';
import { mapPoints, pointOf, stepTowards, valueAt } from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';

export const CELL_CHECK =
  'put back, the function takes its end values and meets each stated equation exactly';

/** The cells before and after the node, by their middles. */
export const CELLS = [-1, 1].map((sign) => Rational.of(sign, 2));
export const LINEAR = { basis: [1, 'x'] };

const x = sym('x');
const HALF = Rational.of(1, 2);
const HIGHEST_DEGREE = 4;

export interface CellProblem {
  readonly name: string;
  readonly stated: NonNullable<Declaration['cell']>;
  readonly path: readonly string[];
  readonly cell: Rational;
  /** At the left end, and at the right. */
  readonly values: readonly Expr[];
}

/** A combination of functions with unknown factors, and conditions that those must meet. */
interface Ansatz {
  readonly terms: readonly Expr[];
  readonly conditions: (general: Expr) => Expr[];
  readonly answers: readonly Answer<unknown>[];
}

export const atPoint = (e: Expr, point: Expr): Expr => substitute(e, new Map([['x', point]]));

export const nthDerivative = (e: Expr, order: number): Expr =>
  order === 0 ? e : nthDerivative(derivative(e, 'x'), order - 1);

const applied = (equation: Expr, name: string, value: Expr): Expr =>
  mapPoints(equation, (p) => (p.name === name ? nthDerivative(value, p.primes) : undefined));

class Cell {
  private readonly atoms = new Atoms();
  private readonly length: Expr;

  constructor(
    private readonly problem: CellProblem,
    private readonly reader: Reader,
    private readonly context: Context,
  ) {
    this.length = sym(stepTowards(problem.cell, context.unequal));
  }

  solve(): Answer<Expr> {
    const { atoms, length } = this;
    const { name, stated, path, values } = this.problem;
    if ((stated.basis === undefined) === (stated.equation === undefined))
      refuseAt(path, 'give one of the keys equation and basis');
    const { terms, conditions, answers } = stated.basis
      ? this.fromBasis(stated.basis)
      : this.fromEquation(stated.equation as string);
    const unknowns = terms.map((_, k) => `@c${k}`);
    const general = sum(terms.map((term, k) => mul(sym(unknowns[k]), term)));
    const ends = [ZERO, length].map((end, k) => sub(atPoint(general, end), values[k]));
    const unfit = (): never =>
      refuseAt(path, `no single ${name} of this kind takes given values at both ends of a cell`);
    const solved = solveLinear(atoms, related(atoms, [...ends, ...conditions(general)]), unknowns, {
      notLinear: () => refuseAt([...path, 'ends'], `this must be linear in ${name}`),
      undetermined: unfit,
      contradictory: unfit,
    });
    const factors = unknowns.map((c) => atoms.toExpr(valueOf(Ratio.symbol(c), solved.value)));
    const value = sum(terms.map((term, k) => mul(factors[k], term)));
    return { value, by: workerOf([...answers, solved]) };
  }

  /** The residual of a stated equation, with the names in it taken at `place`. */
  private equationAt(key: 'equation' | 'ends', text: string, place: Rational): Expr {
    const { name, path } = this.problem;
    return atPath([...path, key], () => {
      const scope = scopeOf(this.context.vocabulary, this.setting(place, [name]));
      const [left, right = ZERO] = parseEquation(text, scope);
      const own = [...symbolsOf(left, right)].map(pointOf).filter((p) => p.name === name);
      if (!own.length || own.some(({ at }) => `${at}` !== '0'))
        refuseAt(
          [...path, key],
          `expected an equation in ${name} and its derivatives, with no index`,
        );
      this.note({ left, right });
      return this.reader.readWeights(sub(left, right));
    });
  }

  private setting(place: Rational, functions: string[]): Setting {
    return { index: place, unindexed: place, cell: this.problem.cell, functions };
  }

  private note(formula: { left: Expr; right: Expr }): void {
    if (this.problem.cell.sign > 0 && this.problem.stated !== LINEAR)
      this.context.notebook.note({
        kind: 'premise',
        title: `The function ${this.problem.name} in a cell`,
        text: 'This is the cell after the node, with x measured from its left end. The cell before it is alike.',
        by: 'declaration',
        formulas: [formula],
      });
  }

  private fromBasis(texts: readonly (string | number)[]): Ansatz {
    const { name, stated, path, cell } = this.problem;
    if (texts.length !== (stated.ends === undefined ? 2 : 4))
      refuseAt([...path, 'basis'], 'a basis has two functions, or four with the key "ends"');
    const scope = scopeOf(this.context.vocabulary, this.setting(cell, []));
    const parsed = texts.map((text, k) =>
      atPath([...path, 'basis', k], () => parseExpression(`${text}`, scope)),
    );
    const combination = sum(parsed.map((e, k) => mul(sym(`C_${k}`), e)));
    this.note({ left: sym(name), right: combination });
    const terms = parsed.map((e, k) => {
      const term = atPath([...path, 'basis', k], () => this.reader.readWeights(e));
      if ([...symbolsOf(term)].some(this.reader.isOperand))
        refuseAt([...path, 'basis', k], 'a function of the basis cannot hold y or f');
      return term;
    });
    const { ends } = stated;
    const atEnds = [cell.sub(HALF), cell.add(HALF)].flatMap((end) =>
      ends === undefined ? [] : this.equationAt('ends', ends, end),
    );
    const conditions = (general: Expr): Expr[] =>
      atEnds.map((e, k) => atPoint(applied(e, name, general), k ? this.length : ZERO));
    return { terms, conditions, answers: [] };
  }

  /** Exponentials from the characteristic equation, and a polynomial for the right side. */
  private fromEquation(text: string): Ansatz {
    const { atoms } = this;
    const { name, stated, path, cell } = this.problem;
    const refuse = (reason: string): never => refuseAt([...path, 'equation'], reason);
    if (stated.ends !== undefined) refuseAt([...path, 'ends'], '"ends" goes with a basis', true);
    const equation = this.equationAt('equation', text, cell);
    const factors = [0, 1, 2].map((order) =>
      atoms.tidy(derivative(equation, (valueAt(name, order) as { name: string }).name)),
    );
    const rest = atoms.tidy(applied(equation, name, ZERO));
    const rebuilt = add(sum(factors.map((e, order) => mul(e, valueAt(name, order)))), rest);
    const isFixed = (symbol: string): boolean =>
      symbol !== 'x' && pointOf(symbol).name !== name && !this.reader.isOperand(symbol);
    if (![...symbolsOf(...factors)].every(isFixed) || !allVanish(atoms, [sub(equation, rebuilt)]))
      refuse(
        `expected p*${name}'' + q*${name}' + r*${name} = s, with p, q and r constant in the cell`,
      );
    if (isNumber(factors[2], 0))
      refuse(`two end values need an equation with ${name}''; differentiate one of first order`);
    const right = atoms.toPolynomial(rest);
    const [low, degree] = right.isZero ? [0, -1] : right.span('x');
    const isHidden = right.symbols.some((s) => s !== 'x' && dependsOn(atoms.meaningOf(s), 'x'));
    if (isHidden || low < 0 || degree > HIGHEST_DEGREE)
      refuse(`the right side must be a polynomial in x, of degree ${HIGHEST_DEGREE} at most`);

    const answer = rootsOf(factors);
    const isPair = factors.every((factor) => !isNumber(factor, 0)) && answer.value.length > 1;
    const modes = answer.value
      .map((root) => (isPair ? this.context.definitions.abbreviate('r_', root, cell) : root))
      .map((root) => (isNumber(root, 0) ? num(1) : call('exp', mul(root, x))));
    if (modes.length === 1) modes.push(mul(x, modes[0]));
    const lowest = factors.findIndex((factor) => !isNumber(factor, 0));
    const powers = Array.from({ length: degree + 1 }, (_, k) => pow(x, num(lowest + k)));
    const conditions = (general: Expr): Expr[] => {
      const particular = substitute(general, new Map([0, 1].map((k) => [`@c${k}`, ZERO])));
      const left = applied(equation, name, particular);
      return powers.map((_, order) => atPoint(nthDerivative(left, order), ZERO));
    };
    return { terms: [...modes, ...powers], conditions, answers: [answer] };
  }
}

/** The function of x, the distance from the left end of the cell. */
export const cellFunction = (
  problem: CellProblem,
  reader: Reader,
  context: Context,
): Answer<Expr> => atPath(problem.path, () => new Cell(problem, reader, context).solve());
