/** What a scheme refuses or warns of before any error is measured. */
import { LayerfitError } from '../../../generator/errors.js';
import type { LinearEquation } from '../equation.js';
import { eachUnknown, type SchemeFacts, type SchemeKernel } from './kernel.js';
import { roundingOf } from './mesh/layers.js';

// Options typed to ten digits pass as consistent.
const LARGEST_IMBALANCE = 1e-9;

export function optionsOf(
  kernel: SchemeKernel,
  p: Float64Array,
  step: number,
  unknown: number,
): Record<string, number> {
  const entries = kernel
    .options(p, step, unknown)
    .map((value, k) => [kernel.scheme.options[k], value] as const);
  const bad = entries.find(([, value]) => !Number.isFinite(value));
  if (bad) throw new LayerfitError('invalid-option', `the option ${bad[0]} comes to ${bad[1]}`);
  return Object.fromEntries(entries);
}

const MOST_PROBES = 4096;

/** A scheme that is derived without a term would drop it silently. */
function refuseUnknownTerms(
  { name, without = [] }: SchemeFacts,
  equation: LinearEquation,
  probes: number,
  unknown: string,
): void {
  const { from, to } = equation;
  for (const coefficient of without)
    for (let k = 1; k < probes; k++) {
      const x = from + ((to - from) * k) / probes;
      if (equation[coefficient](x) !== 0)
        throw new LayerfitError(
          'unsupported',
          `${name} is derived for equations with no term in ${unknown}${coefficient === 'a' ? "'" : ''}, but this one has such a term at x = ${x}`,
        );
    }
}

/** `unknown` is what messages call the equation's own. */
export function checkEquation(
  scheme: SchemeFacts,
  equation: LinearEquation,
  n: number,
  unknown = 'y',
): void {
  const { eps, from, to } = equation;
  if (!(eps > 0 && eps < Infinity && from < to && to - from < Infinity))
    throw new LayerfitError(
      'invalid-problem',
      `a scheme needs a finite domain and a finite coefficient of ${unknown}'' that is not 0; here they are [${from}, ${to}] and ${eps}`,
    );
  if ((to - from) / n / (scheme.extrapolate ? 2 : 1) <= roundingOf(equation))
    throw new LayerfitError(
      'invalid-option',
      `at n = ${n} the steps are lost in the rounding of the nodes; lower n, or move the domain towards 0`,
    );
  refuseUnknownTerms(scheme, equation, Math.min(n, MOST_PROBES), unknown);
}

/** The conditions of consistency that the options break. */
export function brokenConditions(kernel: SchemeKernel, p: Float64Array, step: number): string[] {
  const imbalances = eachUnknown(kernel, (unknown) => kernel.imbalances(p, step, unknown));
  return kernel.scheme.conditions.filter((_, k) =>
    imbalances.some((own) => Math.abs(own[k]) > LARGEST_IMBALANCE),
  );
}

/** What is wrong with the scheme itself, on any problem. */
export function schemeWarnings(
  { name, defect, warnings: own = [] }: SchemeFacts,
  broken: readonly string[],
): string[] {
  const warnings = [...(defect ? [defect] : []), ...own].map((text) => `${name}: ${text}`);
  if (broken.length > 0)
    warnings.push(
      `With these options ${name} is inconsistent, and no n brings it to the solution: it needs ${broken.map((text) => `${text} = 0`).join(' and ')}.`,
    );
  return warnings;
}
