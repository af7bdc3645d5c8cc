/** Runs a problem's kernels and checks the result, for `solve`, `layerfit/kernels` and standalone modules. */
import { LayerfitError } from '../../generator/errors.js';
import { LIMITS } from '../../generator/limits.js';
import type { AdaptiveRequest, AdaptiveSolver } from '../numeric/adaptive/solve.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';
import type { MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';
import { solveScheme } from '../numeric/fixed-mesh/solve.js';
import { judge } from '../numeric/fixed-mesh/warnings/index.js';
import { LARGE_ERROR } from '../numeric/fixed-mesh/warnings/method.js';
import {
  shareOf,
  unknownsOf,
  type Measurement,
} from '../numeric/fixed-mesh/warnings/nodal-error.js';
import type {
  Component,
  NumericSolution,
  StartingSolution,
  SystemSolution,
} from '../numeric/solution.js';
import { intervalsOn } from './option-checks.js';
import type { ReductionCheck } from './taylor-reduction.js';

/** The equation that a method discretises: the problem's own, or its Taylor reduction. */
export interface Formulation {
  readonly solveAdaptively: AdaptiveSolver;
  readonly checkReduction?: ReductionCheck;
}

export interface SchemeRun {
  readonly mesh: MeshRule;
  readonly n?: number;
  /** An earlier solution, which selects among those of a nonlinear problem. */
  readonly guess?: StartingSolution;
  /** For a caller that measures the error itself, and reads no warnings. */
  readonly isUnchecked?: boolean;
}

/** Of the solution that a nonlinear iteration starts from. Only its square enters the result. */
const START_TOLERANCE = 1e-7;
/** An error under this many times the reference's own is not known even to one digit. */
const DISCERNIBLE = 10;

export const withWarning = <Result extends NumericSolution>(
  solution: Result,
  warning: string | undefined,
): Result => (warning ? { ...solution, warnings: [...solution.warnings, warning] } : solution);

export function runAdaptive(
  { solveAdaptively, checkReduction }: Formulation,
  parameters: Float64Array,
  request: AdaptiveRequest,
): SystemSolution {
  const solution = solveAdaptively(parameters, request);
  return withWarning(solution, checkReduction?.(parameters, solution));
}

function reported({ error, reference }: Measurement): Partial<Component> {
  const { errorEstimate = 0 } = reference;
  const isBound = error <= DISCERNIBLE * errorEstimate;
  return { measuredError: isBound ? error + errorEstimate : error, measuredErrorIsBound: isBound };
}

function checkSize({ unknowns, iterate, shiftWeights, scheme }: SchemeKernel, n: number): void {
  const isCostly = unknowns ?? iterate ?? shiftWeights ?? scheme.tableau;
  const solvesFor = (scheme.extrapolate ? 2 : 1) * (unknowns?.length ?? 1);
  const most = Math.floor(LIMITS[isCostly ? 'costlyIntervals' : 'intervals'] / solvesFor);
  if (n <= most) return;
  const cause = unknowns
    ? `${unknowns.length} unknowns`
    : 'collocation, shifts as written or a nonlinear problem';
  const halving = scheme.extrapolate
    ? `, since ${scheme.name} also solves on twice as many intervals`
    : '';
  const costly = isCostly ? `with ${cause}, ` : '';
  throw new LayerfitError('limit', `${costly}n may be at most ${most}, not ${n}${halving}`);
}

const systemSolution = (
  x: Float64Array,
  components: readonly Component[],
  warnings: readonly string[],
): SystemSolution => ({ ...components[0], x, components, found: [], warnings });

export function runScheme(
  kernel: SchemeKernel,
  { solveAdaptively, checkReduction }: Formulation,
  parameters: Float64Array,
  { mesh, n: asked, guess, isUnchecked }: SchemeRun,
): SystemSolution {
  const n = intervalsOn(mesh, asked);
  checkSize(kernel, n);
  const start = kernel.iterate && solveAdaptively(parameters, { tol: START_TOLERANCE, guess });
  const starts = start && unknownsOf(start);
  const { x, components, warnings: own, solves } = solveScheme(kernel, parameters, mesh, n, starts);
  if (isUnchecked) return systemSolution(x, components, own);
  const { reference, measured, warnings } = judge(
    solves,
    (request) => solveAdaptively(parameters, request),
    start,
  );
  if (!reference || !measured) return systemSolution(x, components, [...own, ...warnings]);
  const judged = components.map((component, k) => ({ ...component, ...reported(measured[k]) }));
  const isClose = measured.every((one) => shareOf(one) <= LARGE_ERROR);
  return withWarning(
    systemSolution(x, judged, [...own, ...warnings]),
    checkReduction?.(parameters, reference, isClose ? solves : undefined),
  );
}
