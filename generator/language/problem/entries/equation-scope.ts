/** What the names in an equation mean: an unknown at x or elsewhere, an integral, a bracket. */
import { LIMITS } from '../../../limits.js';
import { derivative } from '../../expression/derivative.js';
import { isNumber, sym, ZERO, type Expr } from '../../expression/expr.js';
import { isMathematica } from '../../reading/foreign/calls.js';
import { areEqual, fingerprint } from '../../expression/modular.js';
import type { Reference, Scope } from '../../reading/parse.js';
import { printText } from '../../expression/print-text.js';
import { dependsOn, substitute } from '../../expression/traverse.js';
import { isSteepFlux, kinksIn, mayJump } from '../jumps.js';
import { isLinear } from '../linear-form.js';
import type { Entry, Integral, Term } from '../problem.js';
import {
  bracketIndex,
  bracketSymbol,
  DUMMY,
  hasUnknown,
  indicesIn,
  integralIndex,
  integralSymbol,
  isLocal,
  termsIn,
  termSymbol,
  X,
} from '../problem.js';
import { foundIn, scopeOf, type Names } from '../scope.js';
import { ORDER_TOO_HIGH, totalDerivative, variesWithX } from '../total-derivative.js';
import { checkInfinities } from './infinity.js';
import { integralAround, withIntegrals, type TypedIntegral } from './integrals.js';

type Refuse = Reference['refuse'];

/** The distinct things of one kind, numbered as they come. */
class Register<Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly noun: string,
    private readonly most: number,
  ) {}

  indexOf(item: Item, parts: readonly Expr[], refuse: Refuse): number {
    const key = parts.map((e) => fingerprint(e).value).join();
    if (!this.indices.has(key)) this.indices.set(key, this.items.push(item) - 1);
    if (this.items.length > this.most)
      refuse(`a problem may have at most ${this.most} different ${this.noun}`, 'limit');
    return this.indices.get(key) as number;
  }
}

/** What the equations of one problem share. */
export class SharedTerms {
  /** `hasHistory` is true if a history is given apart from the conditions, and so need not meet the solution. */
  constructor(readonly hasHistory: boolean) {}

  readonly shifts = new Register<Expr>('shifts', LIMITS.shifts);
  readonly deviations = new Register<Expr>('deviating arguments', LIMITS.deviations);
  readonly integrals = new Register<Integral>('integrals in its equations', LIMITS.integralTerms);
  readonly brackets = new Register<Expr>('brackets that may jump', LIMITS.brackets);
  /** By the symbol of each bracket, its derivative between the jumps. */
  readonly derivatives = new Map<string, Expr>();
}

export class EquationScope {
  readonly scope: Scope;
  /** Where each term that is not at x first stands in the text. */
  readonly places = new Map<string, number>();
  private readonly typed: readonly TypedIntegral[];
  private readonly argumentsOf = new Map<TypedIntegral, Expr>();

  constructor(
    private readonly entry: Entry,
    private readonly names: Names,
    private readonly shared: SharedTerms,
  ) {
    const outer = scopeOf(names, {
      unknown: (reference, index) => this.unknown(reference, index),
      variable: ({ at }) =>
        sym(integralAround(this.typed, at)?.dummy === names.variable ? DUMMY : X),
    });
    const [typed, scope] = withIntegrals(entry, outer, names.found, {
      dummy: DUMMY,
      integral: (reference, integral) => this.integral(reference, integral),
    });
    this.typed = typed;
    this.scope = { ...scope, differentiate: (e, refuse) => this.derivativeOf(e, refuse) };
  }

  private checkKnown(place: Expr, what: string, { refuse }: Reference): void {
    const found = foundIn(this.names, place);
    if (found) refuse(`${found} is to be found, so ${what} cannot depend on it`, 'unsupported');
    if (hasUnknown(place))
      refuse(
        `${what} that holds an unknown, as a state-dependent delay does, is not supported; for a product write a * before the bracket`,
        'unsupported',
      );
  }

  private unknown(reference: Reference, unknown: number): Expr {
    const { name, primes: order, args, at, refuse } = reference;
    if (order > LIMITS.order) refuse(ORDER_TOO_HIGH, 'unsupported');
    if (args && args.length > 1)
      refuse(`${name} takes one argument; a decimal mark is a point, as in 0.5`, 'unsupported');
    if (args) this.checkKnown(args[0], `a shift or an argument of ${name}`, reference);
    if (args) checkInfinities(this.entry, [], args);
    const around = integralAround(this.typed, at);
    const place = around ? this.underIntegral(reference, around) : this.placeOf(reference);
    const symbol = termSymbol({ unknown, order, ...place });
    if (!this.places.has(symbol)) this.places.set(symbol, at);
    return sym(symbol);
  }

  /** Mathematica prints y[x + 1] as y[1 + x], and never multiplies with such a bracket. */
  private isSurelyArgument(at: number): boolean {
    const { text } = this.entry;
    return /^[^([]*\[/.test(text.slice(at)) && isMathematica(text);
  }

  private placeOf({
    name,
    primes,
    args: [argument] = [sym(X)],
    at,
    refuse,
  }: Reference): Partial<Term> {
    const { variable } = this.names;
    if (
      argument.kind === '+' &&
      argument.left.kind === 'number' &&
      argument.left.value.sign > 0 &&
      !this.isSurelyArgument(at)
    ) {
      const rest = printText(argument.right, (symbol) => (symbol === X ? variable : symbol));
      const [term, by] = [name + "'".repeat(primes), printText(argument.left)];
      refuse(
        `this is ambiguous: write ${term}(${rest} + ${by}) for a shift, or ${term}*(${by} + ${rest}) for a product`,
      );
    }
    if (!isLinear(argument, (symbol) => symbol === X) || !isNumber(derivative(argument, X), 1))
      return { deviation: this.shared.deviations.indexOf(argument, [argument], refuse) };
    const by = substitute(argument, new Map([[X, ZERO]]));
    return isNumber(by, 0) ? {} : { shift: this.shared.shifts.indexOf(by, [by], refuse) };
  }

  private underIntegral(
    { name, primes, args, refuse }: Reference,
    typed: TypedIntegral,
  ): Partial<Term> {
    const { variable } = this.names;
    const [term, { dummy }] = [name + "'".repeat(primes), typed];
    if (!args && dummy !== variable)
      refuse(`the integral is over ${dummy}, so write ${term}(${dummy}), or ${term}(${variable})`);
    const [argument] = args ?? [sym(DUMMY)];
    if (areEqual(argument, sym(X))) return {};
    const slope = derivative(argument, DUMMY);
    const first = this.argumentsOf.get(typed) ?? argument;
    if (
      slope.kind !== 'number' ||
      slope.value.isZero ||
      !isLinear(argument, (symbol) => symbol === DUMMY) ||
      !areEqual(argument, first)
    )
      refuse(
        `an integrand may read the unknowns at ${variable}, and at one other point, such as ${dummy} or ${variable} - ${dummy}, in which ${dummy} is multiplied by a number at most; this argument is not supported there`,
        'unsupported',
      );
    this.argumentsOf.set(typed, first);
    return { isIntegrated: true };
  }

  private integral(reference: Reference, typed: TypedIntegral): Expr {
    const [integrand, , from, to] = reference.args ?? [];
    for (const limit of [from, to]) this.checkKnown(limit, 'a limit', reference);
    checkInfinities(this.entry, [from, to], [integrand]);
    const argument = this.argumentsOf.get(typed) ?? sym(DUMMY);
    const integral = { integrand, argument, from, to, dummy: typed.dummy };
    const parts = [integrand, argument, from, to];
    return sym(integralSymbol(this.shared.integrals.indexOf(integral, parts, reference.refuse)));
  }

  /** What may jump or be steep stays whole, so that the solver can keep it continuous. The rest is written out. */
  private derivativeOf(e: Expr, refuse: Refuse): Expr {
    const { deviations, brackets, derivatives } = this.shared;
    const count = this.names.unknowns.length;
    const varies = variesWithX(count);
    if (indicesIn(integralIndex, e).length > 0)
      refuse('a bracket that holds an integral cannot be differentiated', 'unsupported');
    if (dependsOn(e, DUMMY) || termsIn(e).some(({ isIntegrated }) => isIntegrated))
      refuse('a bracket in an integrand cannot be differentiated', 'unsupported');
    const pointwise = totalDerivative(substitute(e, derivatives), count, refuse, deviations.items);
    const jumps =
      mayJump(e, varies) ||
      indicesIn(bracketIndex, e).length > 0 ||
      termsIn(e).some(
        ({ deviation }) => deviation !== undefined && mayJump(deviations.items[deviation], varies),
      ) ||
      // A term jumps where it passes an end, unless the history there is the condition on its value.
      termsIn(e).some((term) => !isLocal(term) && (term.order > 0 || this.shared.hasHistory)) ||
      // Where the slope in abs(y')*y' passes 0, the flux is smooth and y'' is infinite.
      termsIn(...kinksIn(e, varies)).some(({ order }) => order > 0);
    if (!jumps && !isSteepFlux(e, varies)) return pointwise;
    const symbol = bracketSymbol(brackets.indexOf(e, [e], refuse));
    derivatives.set(symbol, pointwise);
    return sym(symbol);
  }
}
