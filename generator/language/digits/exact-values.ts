/** The values of a formula to the last digit of a double, however it cancels or overflows inside. Standalone solvers hold a copy. */
import {
  BIG_ONE,
  BIG_ZERO,
  exactly,
  fromDouble,
  isExactZero,
  mayBeZero,
  negated,
  signOf,
  sizeOf,
  toDouble,
  UNSURE,
  type BigFloat,
} from './big-float.js';
import { BigFunctions } from './big-functions.js';
import { isConstant, stepsThatVary, vanishesInRange, type Formula, type Point } from './formula.js';
import { RunningBound } from './running-bound.js';

/** Each is tried where the last leaves too large an error. */
const PRECISIONS = [128, 320, 560, 1100, 2400, 4000];
const GOOD_BITS = 50;
/** From this precision on, what cannot be told from 0 is 0. */
const DECISIVE = 1100;
/** As powers of 2: how far to each side of a point 0/0 is looked at. The values there must agree. */
const [AHEAD, BEHIND] = [-130, -150];
const METHODS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '^': 'pow' } as const;

const FUNCTIONS: BigFunctions[] = [];

export class ExactValues {
  readonly formula: Formula;
  readonly rough: RunningBound;
  /** The work so far, in about a product of 128 bits each. */
  spent = 0;
  private readonly point: Point;
  /** By precision: the steps that the parameters fix. */
  private readonly kept: (BigFloat | undefined)[][] = [];
  private varies?: boolean[];

  /** The caller may move the point, but may not change its parameters. */
  constructor(formula: Formula, point: Point, rough = new RunningBound(formula)) {
    this.formula = formula;
    this.point = point;
    this.rough = rough;
  }

  /** Gives each step at one precision, with all that varies moved by `nudge`. */
  private evaluator(level: number, nudge: BigFloat): (at: number) => BigFloat {
    const { point, formula } = this;
    const big = (FUNCTIONS[level] ??= new BigFunctions(PRECISIONS[level]));
    const varies = (this.varies ??= stepsThatVary(formula.steps, point.parameters));
    const [kept, known]: (BigFloat | undefined)[][] = [(this.kept[level] ??= []), []];
    const cost = (big.bits / PRECISIONS[0]) ** 1.3;
    const variable = (): BigFloat =>
      big.add(fromDouble(point.base), big.add(fromDouble(point.offset), nudge));
    const sign = (u: BigFloat): BigFloat => {
      if (!mayBeZero(u)) return fromDouble(signOf(u));
      return isExactZero(u) || big.bits >= DECISIVE ? BIG_ZERO : UNSURE;
    };

    const input = (index: number, definition?: number): BigFloat => {
      const value = point.inputs[index];
      if (index >= point.parameters) return big.add(fromDouble(value), nudge);
      // A parameter that was not set has more digits than its double.
      const isPlain =
        definition === undefined ||
        (formula.steps[definition][0] === 'number' && !Number.isNaN(value));
      const defined = isPlain ? undefined : valueOf(definition);
      const differs = (one: BigFloat): boolean =>
        !(Math.abs(toDouble(one) - value) <= 1e-14 * Math.abs(value) + 2 ** one.error);
      if (defined && (Number.isNaN(value) || !differs(defined))) return defined;
      return Number.isFinite(value) ? big.parse(String(value)) : fromDouble(value);
    };

    const compute = (at: number): BigFloat => {
      const [name, ...operands] = formula.steps[at];
      this.spent += cost;
      if (name === 'pi') return big.pi;
      if (isConstant(name)) return big.parse(name === 'number' ? String(operands[0]) : name);
      if (name === 'variable') return big.add(variable(), fromDouble(point.slip ?? 0));
      if (name === 'input') return input(operands[0], operands[1]);
      // These narrow the range of the variable, and do nothing to a point.
      if (name === 'below' || name === 'above') return valueOf(operands[0]);
      if (name === 'piecewise') {
        const holds = valueOf(operands[1]);
        return holds.error < Infinity ? valueOf(operands[signOf(holds) ? 0 : 2]) : holds;
      }
      const values = operands.map(valueOf);
      const lost = values.find(({ error }) => !(error < Infinity));
      if (lost) return lost;
      if (name === 'line') {
        const shifts = values.map(toDouble);
        const isPlace = vanishesInRange(
          shifts.reduce((p, q) => p + q),
          shifts.reduce((p, q) => p + Math.abs(q), 0),
          point,
        );
        const parts = isPlace ? shifts.map(fromDouble) : [...values, fromDouble(point.slip ?? 0)];
        return parts.reduce((p, q) => big.add(p, q), variable());
      }
      const [u, v] = values;
      if (name === 'negate') return negated(u);
      if (name === 'sign') return sign(u);
      if (name[0] === '<') {
        const side = sign(big.sub(v, u));
        return side === UNSURE ? side : signOf(side) >= Number(name === '<') ? BIG_ONE : BIG_ZERO;
      }
      const method = METHODS[name as '+'] as (typeof METHODS)[keyof typeof METHODS] | undefined;
      if (!method || (method === 'pow' && !Number.isInteger(toDouble(v))))
        this.spent += (15 * cost * big.bits) / PRECISIONS[0];
      return method ? big[method](u, v) : big.apply(name, u);
    };
    const valueOf = (at: number): BigFloat => ((varies[at] ? known : kept)[at] ??= compute(at));
    // Taken in order, a long chain of parameters does not deepen the stack.
    if (kept.length === 0)
      formula.steps.forEach(([name], at) => name === 'input' && !varies[at] && valueOf(at));
    return valueOf;
  }

  /** NaN for one that is undefined. `allowed` has, for each, an error that is small enough. */
  private valuesBeside(
    nudge: BigFloat,
    outputs: readonly number[],
    allowed: readonly number[],
  ): number[] {
    const values = outputs.map(() => NaN);
    let open = [...outputs.keys()];
    for (
      let level = nudge === BIG_ZERO ? 0 : 1;
      level < PRECISIONS.length && open.length > 0;
      level++
    ) {
      const valueOf = this.evaluator(level, nudge);
      open = open.filter((k) => {
        const value = valueOf(this.formula.outputs[outputs[k]]);
        const enough = Math.max(sizeOf(value) - GOOD_BITS, Math.log2(allowed[k] || 1e-305));
        if (value.error <= enough) values[k] = mayBeZero(value) ? 0 : toDouble(value);
        return value.error > enough && (value.error < Infinity || PRECISIONS[level] < DECISIVE);
      });
    }
    return values;
  }

  /** Of these outputs at the point; at a removable singularity, the limit. NaN for one that has no value. */
  exact(outputs: readonly number[], allowed: readonly number[] = []): number[] {
    const values = this.valuesBeside(BIG_ZERO, outputs, allowed);
    if (!values.some(Number.isNaN)) return values;
    const [ahead, behind, nearer] = [
      exactly(1n, AHEAD),
      exactly(-1n, BEHIND),
      exactly(1n, BEHIND),
    ].map((nudge) =>
      this.valuesBeside(
        nudge,
        outputs,
        outputs.map(() => 2 ** AHEAD),
      ),
    );
    return values.map((value, k) => {
      if (!Number.isNaN(value)) return value;
      // A function may end at the point.
      const sides = [ahead[k], behind[k], nearer[k]].filter((side) => !Number.isNaN(side));
      if (sides.length < 2) return NaN;
      if (sides.every((side) => Math.abs(side - sides[0]) <= 1e-12 * Math.abs(side)))
        return sides[1];
      return sides.slice(1).every((side) => Math.abs(side) < 1e-2 * Math.abs(sides[0])) ? 0 : NaN;
    });
  }

  /** Of every output: in doubles where their error is under this share of the value, and else exactly, or to `allowed`. */
  within(share: number, allowed = 0): number[] {
    const { values, errors } = this.rough;
    this.rough.run(this.point);
    return this.formula.outputs.map((at, k) => {
      const [value, error] = [values[at], errors[at]];
      if (!(error > share * Math.abs(value) || error === Infinity)) return value;
      const [exact] = this.exact([k], [allowed]);
      return Number.isNaN(exact) && !Number.isFinite(value) ? value : exact;
    });
  }
}
