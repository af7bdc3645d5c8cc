/** Expressions as plain data. Standalone solvers hold a copy. */

/**
 * An operation or a function, with the indices of earlier steps; or one of these.
 * - `['number', value]`, which stands for its shortest decimal. Any other has its exact fraction or `pi` for a name,
 *   and no value if it is beyond the range of doubles.
 * - `['input', index]`, with the step that defines it, if it is a parameter that has one.
 * - `['variable']`, and `['line', ...shifts]`, which is the variable plus those steps.
 */
export type Step = readonly [string, ...number[]];

export interface Formula {
  readonly steps: readonly Step[];
  /** The steps that are its values. */
  readonly outputs: readonly number[];
}

/** The variable is `base + offset`. The first `parameters` inputs stand for their shortest decimals. */
export interface Point {
  base: number;
  offset: number;
  /** What the variable lacks because the ends of its range were rounded. It is too small to show in doubles. */
  slip?: number;
  readonly inputs: Float64Array;
  readonly parameters: number;
  /** A line that vanishes in this range has its shifts taken as doubles, as the mesh has. */
  readonly range?: readonly [number, number];
}

export const isConstant = (name: string): boolean => /^(number$|pi$|-?\d)/.test(name);

export const constantOf = ([name, value]: Step): number =>
  value ?? (name[0] === '-' ? -Infinity : Infinity);

/** Shifts that are this many times as large as the range have lost the place where they cancel. */
const FAR = 1000;

/** For a line whose shifts add up to `shift`, and their sizes to `size`. */
export const vanishesInRange = (shift: number, size: number, { range }: Point): boolean =>
  range !== undefined &&
  -shift >= range[0] &&
  -shift <= range[1] &&
  size <= FAR * Math.max(-range[0], range[1]);

/** By step: true unless the parameters fix it. */
export function stepsThatVary(steps: readonly Step[], parameters: number): boolean[] {
  const varies: boolean[] = [];
  for (const [name, ...operands] of steps)
    varies.push(
      name === 'input'
        ? operands[0] >= parameters
        : name === 'variable' ||
            name === 'line' ||
            (!isConstant(name) && operands.some((k) => varies[k])),
    );
  return varies;
}
