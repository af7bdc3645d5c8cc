/** Values in doubles, each with a first-order bound on its rounding error. */
import { PI, type Expr } from './expr.js';
import { applyFunction } from './functions.js';
import { compare, isComparison, isPiecewise } from './piecewise.js';
import { childrenOf, nodesOf } from './traverse.js';

export interface Rounded {
  value: number;
  /** NaN if it cannot be bounded. */
  error: number;
}

/** Writes the value, and the error that it inherits from its operands. */
type Rule = (out: Rounded, u: Rounded, v: Rounded, w: Rounded) => void;

type Apply = typeof applyFunction;

const UNIT = Number.EPSILON / 2;
const { abs } = Math;

/** A number that has been rounded once. */
export const nearest = (value: number): Rounded => ({
  value,
  error: Number.isSafeInteger(value) ? 0 : UNIT * abs(value),
});

function assign(out: Rounded, value: number, inherited: number): void {
  out.value = value;
  out.error = inherited;
}

/** By a difference quotient, over a step wide enough to show in doubles. */
function functionRule(name: string, apply: Apply): Rule {
  return (out, u) => {
    const value = apply(name, u.value);
    const step = Math.max(u.error, 1e-9 * abs(u.value));
    let change = u.error === 0 ? 0 : apply(name, u.value + step) - value;
    // A function such as asin may end just past its argument.
    if (Number.isNaN(change)) change = apply(name, u.value - step) - value;
    assign(out, value, change === 0 ? 0 : (abs(change) * u.error) / step);
  };
}

const RULES: Readonly<Record<string, Rule>> = {
  negate: (out, u) => assign(out, -u.value, u.error),
  '+': (out, u, v) => assign(out, u.value + v.value, u.error + v.error),
  '-': (out, u, v) => assign(out, u.value - v.value, u.error + v.error),
  '*': (out, u, v) =>
    assign(out, u.value * v.value, (abs(u.value) + u.error) * v.error + abs(v.value) * u.error),
  '/': (out, u, v) => {
    const value = u.value / v.value;
    assign(out, value, (u.error + abs(value) * v.error) / abs(v.value));
  },
  '^': (out, u, v) => {
    const value = u.value ** v.value;
    if (u.value === 0) return assign(out, value, u.error ** v.value);
    const byExponent = v.error === 0 ? 0 : abs(Math.log(abs(u.value))) * v.error;
    assign(out, value, abs(value) * (abs((v.value * u.error) / u.value) + byExponent));
  },
};

function ruleOf(e: Expr, apply: Apply): Rule {
  if (isComparison(e)) return (out, u, v) => assign(out, compare(e.name, u.value, v.value), 0);
  if (!isPiecewise(e)) return e.kind === 'call' ? functionRule(e.name, apply) : RULES[e.kind];
  return (out, then, holds, otherwise) => {
    const { value, error } = Number.isNaN(holds.value)
      ? nearest(NaN)
      : holds.value
        ? then
        : otherwise;
    assign(out, value, error);
  };
}

export type RoundedValue = (read: (name: string) => Rounded) => Rounded;

/**
 * Prepares `root` for many evaluations. Each overwrites what the last one returned. `afterRounding`
 * gives the error of an operation's result, from its value and the error that it inherits.
 */
export function roundedValue(
  root: Expr,
  afterRounding = ({ value, error }: Rounded): number => error + UNIT * abs(value),
  apply: Apply = applyFunction,
): RoundedValue {
  const cells = new Map<Expr, Rounded>();
  const inputs: { cell: Rounded; name: string }[] = [];
  const steps: { rule: Rule; rounds: boolean; out: Rounded; u: Rounded; v: Rounded; w: Rounded }[] =
    [];
  for (const e of nodesOf(root)) {
    const value = e.kind === 'number' ? e.value.toNumber() : Math.PI;
    const out = nearest(value);
    cells.set(e, out);
    const [u, v = u, w = u] = childrenOf(e).map((child) => cells.get(child) as Rounded);
    const rounds = !isPiecewise(e) && !isComparison(e);
    if (u) steps.push({ rule: ruleOf(e, apply), rounds, out, u, v, w });
    else if (e.kind === 'symbol' && e.name !== PI) inputs.push({ cell: out, name: e.name });
  }
  const result = cells.get(root) as Rounded;
  return (read) => {
    for (const { cell, name } of inputs) ({ value: cell.value, error: cell.error } = read(name));
    for (const { rule, rounds, out, u, v, w } of steps) {
      rule(out, u, v, w);
      if (rounds) out.error = afterRounding(out);
    }
    return result;
  };
}
