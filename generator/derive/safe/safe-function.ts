/** Code for a function of z that keeps its digits for every z, checked in high precision. */
import { LayerfitError } from '../../errors.js';
import { branchingSource, type BranchingFunction } from '../../optimise/branching.js';
import { instantiate } from '../../optimise/source.js';
import { preciseValue } from './precise.js';
import { isEven, type Quotient } from './quotient.js';
import { decayedFrom, statementsFor, strideOf, TINY } from './piecewise-forms.js';

/** The series hands over at one of these, in units of 1/stride. A small one needs fewer terms. */
const HANDOVERS = [2, 4, 8];
/** About 18 roundings, times how much the function magnifies an error in z. */
const TOLERANCE = 2e-15;
const NUDGE = 2 ** -20;

/** Each side of each change of form, where a form is at its worst, and some points between. */
function testPoints(quotient: Quotient, radius: number): number[] {
  const edges = [TINY, radius, decayedFrom(quotient)];
  const sizes = edges.flatMap((edge) => [0.41, 0.999, 1.001, 1.23, 2.9].map((k) => k * edge));
  return isEven(quotient) ? sizes : sizes.flatMap((size) => [size, -size]);
}

function isAccurate(form: BranchingFunction, quotient: Quotient, radius: number): boolean {
  const functions = { g: branchingSource(form) };
  const { g } = instantiate<{ g: (z: number) => number }>({ functions });
  return testPoints(quotient, radius).every((z) => {
    const exact = preciseValue(quotient, z);
    const error = Math.abs(g(z) - exact);
    if (g(z) === exact || error <= TOLERANCE * Math.abs(exact)) return true;
    const sensitivity = Math.abs(preciseValue(quotient, z * (1 + NUDGE)) - exact) / NUDGE;
    return error <= TOLERANCE * (Math.abs(exact) + sensitivity);
  });
}

/** The function must be 1 at z = 0. `formula` is how it is written, for comments and messages. */
export function safeFunction(quotient: Quotient, formula: string): BranchingFunction {
  for (const handover of HANDOVERS) {
    const radius = handover / strideOf(quotient);
    const statements = statementsFor(quotient, radius);
    if (!statements) break;
    const summary = `${formula}, in a form that neither cancels nor overflows.`;
    if (isAccurate({ summary, statements }, quotient, radius)) return { summary, statements };
  }
  throw new LayerfitError(
    'algebra-check',
    `no form of ${formula} was found that keeps its digits for every z`,
  );
}
