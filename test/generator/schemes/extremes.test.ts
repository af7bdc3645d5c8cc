/** Exponential rows must neither overflow nor cancel, whatever h/eps is. */
import { describe, expect, it } from 'vitest';
import { kernels } from '../../../generated/index.js';
import type { Equation } from '../../reference/equation.js';
import { ROWS, UNEQUAL_ROWS } from '../../reference/index.js';
import { preciseParts } from './precise-rows.js';

/** Powers of two, so that the kernel and the precise row sample the same points. */
const [EPS, STEP] = [2 ** -7, 2 ** -3];
const TOLERANCE = 1e-13;

const eitherSign = (sizes: number[]) => sizes.flatMap((size) => [size, -size]);

/** Values of a*h/eps. Series give way to exponentials near 1, and those overflow past 709. */
const PECLET = eitherSign([
  1e-30, 1e-16, 1e-8, 1e-4, 0.01, 0.13, 0.6, 1.1, 2.3, 7, 39, 720, 1500, 1e6, 1e12,
]);
const BEYOND = [0, ...eitherSign([1e-300, 1e20, 1e50, 1e100])];

interface Trial {
  id: string;
  label: string;
  /** h^2*b/eps, given a*h/eps. */
  reaction: (peclet: number) => number;
  /** a'/a at the node. */
  slope?: number;
  /** The step after the node over the step before it, for the row on unequal steps. */
  ratio?: number;
}

const fixed = (value: number) => ({ label: `h^2*b/eps = ${value}`, reaction: () => value });

const TRIALS: Trial[] = [
  ...[1e-8, 1e-3, 0.7, 1, 1 + 1e-9, 3, 1e3, 1e8].map((ratio) => ({
    id: 'ilin',
    label: `steps in the ratio ${ratio}`,
    reaction: () => -1,
    ratio,
  })),
  ...['el-mistikawy-werle', 'scharfetter-gummel', 'b-spline', 'streamline-diffusion'].flatMap(
    (id) =>
      [0, -1e-6, -3].flatMap((value) => [
        { id, ...fixed(value) },
        { id, ...fixed(value), label: `${fixed(value).label} and a varying`, slope: 1.5 },
      ]),
  ),
  ...[
    ...[0, -1e-20, 1e-20, -1e-6, 1e-6, -1, 3, -1e4, -1e12].map(fixed),
    ...Object.entries({
      'real roots of one sign': 0.5,
      'nearly equal real roots': 1 - 1e-9,
      'equal roots': 1,
      'nearly equal complex roots': 1 + 1e-9,
      'complex roots': 2,
    }).map(([label, share]) => ({
      label,
      reaction: (peclet: number) => (share * peclet ** 2) / 4,
    })),
  ].map((trial) => ({ id: 'fitted-two-roots', ...trial })),
];

function equationOf({ reaction, slope = 0 }: Trial, peclet: number) {
  const [a, b] = [(peclet * EPS) / STEP, (reaction(peclet) * EPS) / STEP ** 2];
  return {
    eps: EPS,
    a: (x: number) => a * (1 + slope * x),
    da: () => a * slope,
    b: (x: number) => b * (1 + x),
    f: (x: number) => 3 - x,
  } as Equation;
}

function kernelParts({ id, ratio }: Trial, equation: Equation): number[] {
  const kernel = (kernels as Record<string, any>)[id];
  const { diffusion, convection, reaction, source } = ratio
    ? kernel.unequalRowAt(equation)(0, STEP, ratio * STEP)
    : kernel.rowAt(equation, STEP)(0);
  return [diffusion, convection, reaction, source];
}

/** The parts that miss the precise ones, once both rows are scaled to a left side of size 1. */
function misses(trial: Trial, peclet: number, parts: number[], tolerance: number): string[] {
  const { id, ratio = 1 } = trial;
  const equation = equationOf(trial, peclet);
  // A is divided by the shorter step in the weights, so that step sets what it may lose.
  const h = STEP * Math.min(1, ratio);
  const [ours, precise] = [parts, preciseParts(id, equation, STEP, ratio * STEP)].map((row) => {
    const size = Math.abs(row[0]) + Math.abs(row[1]) * h + Math.abs(row[2]) * h * h;
    return row.map((part) => part / size);
  });
  const [A, B, C, H] = precise.map(Math.abs);
  // In conservation form C holds a' less a difference of a, which keeps the rounding of a.
  const rounding = id === 'scharfetter-gummel' && trial.slope ? B / h : 0;
  const sizes = [1, B + Math.sqrt(A * C) + h * C, C + rounding, H];
  return [...'ABCH'].flatMap((name, k) =>
    Math.abs(ours[k] - precise[k]) <= tolerance * sizes[k] + 1e-100 * Number(name === 'C')
      ? []
      : `${name} is ${ours[k]}, not ${precise[k]}, at a*h/eps = ${peclet}`,
  );
}

describe.each(TRIALS)('$id with $label', (trial) => {
  it('keeps its digits for a*h/eps from 1e-30 to 1e12', () => {
    const found = PECLET.flatMap((peclet) =>
      misses(trial, peclet, kernelParts(trial, equationOf(trial, peclet)), TOLERANCE),
    );
    expect(found).toEqual([]);
  });

  it('is finite at 0 and up to 1e100', () => {
    const isFinite = (peclet: number) =>
      kernelParts(trial, equationOf(trial, peclet)).every(Number.isFinite);
    expect(BEYOND.filter((peclet) => !isFinite(peclet))).toEqual([]);
  });
});

// The plain formulas lose digits where b is small or the steps are far apart.
const MODERATE = TRIALS.filter(
  ({ reaction, ratio = 1 }) => Math.abs(reaction(1)) > 0.1 && Math.abs(Math.log10(ratio)) < 1,
);

it.each(MODERATE)('the precise row of $id with $label is that of the reference', (trial) => {
  const [{ id, ratio }, hm, hp] = [trial, STEP, STEP * (trial.ratio ?? 1)];
  const found = eitherSign([0.6, 7]).flatMap((peclet) => {
    const equation = new Proxy(equationOf(trial, peclet), {
      get: (known, name) => known[name] ?? (() => 0),
    });
    const [E, F, G, H] = ratio ? UNEQUAL_ROWS[id](equation, 0, hm, hp) : ROWS[id](equation, 0, hm);
    return misses(trial, peclet, [((E + G) * hm * hp) / 2, G * hp - E * hm, E + F + G, H], 1e-11);
  });
  expect(found).toEqual([]);
});
