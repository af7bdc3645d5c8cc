/**
 * How many digits a row keeps in doubles, over the whole range of h/eps. It goes by running bounds on
 * rounding, which the last bit of a machine's exp does not change, and not by the errors themselves.
 */
import { evaluate } from '../../language/expression/evaluate.js';
import type { Expr } from '../../language/expression/expr.js';
import { applyFunction } from '../../language/expression/functions.js';
import { roundedValue, type Rounded } from '../../language/expression/rounding.js';
import { branchingSource } from '../../optimise/branching.js';
import { inliner } from '../../optimise/named-values.js';
import { LOCAL } from '../../optimise/program.js';
import { instantiate } from '../../optimise/source.js';
import { listOf } from '../declaration/parts.js';
import { EPS, FINE, STEP, STEP_AFTER, STEP_BEFORE, type Row } from '../declaration/scheme.js';
import { isCoefficient, pointOf } from '../declaration/symbols.js';

/** Coefficients that vary over a length of 1, by their a*h/eps and h^2*b/eps, and the steps' ratio. */
export interface Probe {
  readonly convection: number;
  readonly reaction: number;
  readonly ratio: number;
}

const [DIFFUSION, SHORT_STEP] = [0.013, 1.1e-4];
const CONVECTIONS = [0, ...[1e-9, 0.02, 0.7, 3, 47, 2e3, 1e12].flatMap((size) => [size, -size])];
// With a*h/eps = 3, the value 2.25 gives equal roots.
const REACTIONS = [0, -1e-12, -0.3, -41, -1e7, 1e-9, 0.4, 2.25, 29];
const RATIOS = [1.7, 1e-3, 1e3];

/** A bound of this many roundings is what a sound form of a long row comes to. */
export const SOUND = 256 * Number.EPSILON;
const NUDGE = 1e-4;

/** For b > 0 a very long step is left out: two modes may grow over it, and the true weights overflow. */
export const probesFor = (unequal: boolean): Probe[] =>
  (unequal ? RATIOS : [1])
    .flatMap((ratio) =>
      CONVECTIONS.flatMap((convection) =>
        REACTIONS.map((reaction) => ({ convection, reaction, ratio })),
      ),
    )
    .filter(({ reaction, ratio }) => reaction <= 0 || (ratio >= 1 && ratio < 2));

export function valuesAt(
  { convection, reaction, ratio }: Probe,
  options: ReadonlyMap<string, Expr>,
): (symbol: string) => number {
  const [h, eps] = [SHORT_STEP, DIFFUSION];
  const [before, after] = ratio > 1 ? [h, h * ratio] : [h / ratio, h];
  const sizes = { a: (convection * eps) / h, b: (reaction * eps) / h ** 2, f: 1.3 };
  const rates = { a: 0.9, b: -0.6, f: 1.4 };
  const known = new Map([
    [EPS, eps],
    [STEP, (before + after) / 2],
    [STEP_BEFORE, before],
    [STEP_AFTER, after],
    [FINE, Number(reaction < 0)],
  ]);
  const find = (symbol: string): number => {
    const { name, primes, at } = pointOf(symbol);
    const option = options.get(symbol);
    if (option) return evaluate(option, valueOf);
    if (!isCoefficient(name)) throw new Error(`${symbol} has no value in a row`);
    const offset = typeof at === 'string' ? 0 : at.toNumber();
    const x = offset * (offset < 0 ? before : after);
    return sizes[name] * rates[name] ** primes * (1 + rates[name] * x);
  };
  const valueOf = (symbol: string): number =>
    known.get(symbol) ?? (known.set(symbol, find(symbol)).get(symbol) as number);
  return valueOf;
}

type Reading = (valueOf: (symbol: string) => number) => Rounded;

function readersOf(row: Row): Reading[] {
  const sources = Object.entries(row.functions).map(([name, form]) => [
    name,
    branchingSource(form),
  ]);
  const safe = instantiate<Record<string, (z: number) => number>>({
    functions: Object.fromEntries(sources),
  });
  const apply = (name: string, x: number): number =>
    name.startsWith(LOCAL) ? safe[name.slice(LOCAL.length)](x) : applyFunction(name, x);
  return listOf(row)
    .map(inliner(row.locals))
    .map((part) => roundedValue(part, undefined, apply))
    .map((read) => (valueOf) => ({ ...read((name) => ({ value: valueOf(name), error: 0 })) }));
}

/** How far a part moves when its inputs do, which no form can improve on. */
function sensitivity(read: Reading, valueOf: (symbol: string) => number): number {
  const symbols = new Set<string>();
  const { value } = read((symbol) => (symbols.add(symbol), valueOf(symbol)));
  return [...symbols].reduce((total, moved) => {
    const nudged = read((symbol) => valueOf(symbol) * (symbol === moved ? 1 + NUDGE : 1));
    return total + (Math.abs(nudged.value - value) / NUDGE || 0);
  }, 0);
}

/**
 * At each probe and for each part, the bound on its error as a share of what it is weighed against in
 * the row. Infinity where it is not finite.
 */
export function lossesOf(
  row: Row,
  probes: readonly Probe[],
  options: ReadonlyMap<string, Expr>,
): number[][] {
  const readers = readersOf(row);
  return probes.map((probe) => {
    const valueOf = valuesAt(probe, options);
    const parts = readers.map((read) => read(valueOf));
    const [A, B, C, H] = parts.map(({ value }) => Math.abs(value));
    const h = SHORT_STEP;
    const scales = [A + h * (B + h * C), B + A + Math.sqrt(A * C) + h * C, C + B + A, H];
    return parts.map(({ value, error }, k) => {
      if (!Number.isFinite(value + error)) return Infinity;
      if (!(error > SOUND * scales[k])) return error / scales[k] || 0;
      return error / (scales[k] + sensitivity(readers[k], valueOf));
    });
  });
}

const isModerate = ({ convection, reaction, ratio }: Probe): boolean =>
  [convection, reaction, ratio].every((value) => Math.abs(value) > 0.1 && Math.abs(value) < 45);

/** True if two rows agree to within their bounds, where even a plain formula keeps its digits. */
export function agree(
  rows: readonly [Row, Row],
  probes: readonly Probe[],
  options: ReadonlyMap<string, Expr>,
): boolean {
  const [ours, theirs] = rows.map(readersOf);
  return probes.filter(isModerate).every((probe) => {
    const valueOf = valuesAt(probe, options);
    return ours.every((read, k) => {
      const [p, q] = [read(valueOf), theirs[k](valueOf)];
      return !(Math.abs(p.value - q.value) > 1e3 * (p.error + q.error) + SOUND * Math.abs(p.value));
    });
  });
}
