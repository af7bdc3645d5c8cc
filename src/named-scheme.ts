/** A problem and a derived scheme to a solver, whose kernels are generated on first use and kept. */
import { LayerfitError } from '../generator/errors.js';
import { LIMITS } from '../generator/limits.js';
import type { Problem } from '../generator/problem/problem.js';
import { taylorReduced } from '../generator/problem/taylor.js';
import type { Scheme } from '../generator/scheme/scheme.js';
import { schemeKernels } from '../generator/specialise/scheme-kernel.js';
import type { GivenOptions } from '../generator/specialise/scheme-options.js';
import { instantiate } from '../generator/specialise/source.js';
import { prepareAdaptive } from './adaptive.js';
import type { MeshKind } from './numeric/mesh/index.js';
import type { NumericSolution } from './numeric/solution.js';
import type { SchemeKernel } from './numeric/three-point/kernel.js';
import { START_TOLERANCE } from './numeric/three-point/nonlinear.js';
import { solveScheme } from './numeric/three-point/solve.js';

export interface SchemeRequest {
  readonly n: number;
  readonly mesh: MeshKind;
  readonly options: GivenOptions;
  /** An earlier solution, which selects among those of a nonlinear problem. */
  readonly guess?: NumericSolution;
}

// A sweep over an option would otherwise keep a kernel for each value.
const KERNELS_KEPT = 32;

export function prepareScheme(
  problem: Problem,
  scheme: Scheme,
  shifts: 'exact' | 'taylor',
): (parameters: Float64Array, request: SchemeRequest) => NumericSolution {
  const sourceFor = schemeKernels(problem, scheme, shifts);
  const solved = shifts === 'taylor' ? taylorReduced(problem) : problem;
  const solveAdaptively = problem.linear ? undefined : prepareAdaptive(solved);
  const isCostly = !problem.linear || solved.shifts.length > 0 || scheme.collocation !== undefined;
  const kernels = new Map<string, SchemeKernel>();
  return (parameters, { n, mesh, options, guess }) => {
    if (isCostly && n > LIMITS.costlyIntervals)
      throw new LayerfitError(
        'limit',
        `with collocation, shifts as written or a nonlinear problem, n may be at most ${LIMITS.costlyIntervals}, not ${n}`,
      );
    const key = JSON.stringify([mesh, options], (_, value: unknown) =>
      typeof value === 'bigint' ? null : value,
    );
    let kernel = kernels.get(key);
    if (!kernel) {
      if (kernels.size === KERNELS_KEPT) kernels.clear();
      kernels.set(key, (kernel = instantiate<SchemeKernel>(sourceFor(mesh, options))));
    }
    const start = solveAdaptively?.(parameters, { tol: START_TOLERANCE, guess });
    return solveScheme(kernel, parameters, n, start);
  };
}
