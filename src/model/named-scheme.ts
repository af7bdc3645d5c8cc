/** A problem and a derived scheme to a solver, whose kernels are generated on first use and kept. */
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { schemeKernels } from '../../generator/emit/specialise/scheme-kernel.js';
import type { GivenOptions } from '../../generator/emit/specialise/scheme-options.js';
import { instantiate } from '../../generator/optimise/source.js';
import type { MeshKind } from '../numeric/fixed-mesh/mesh/index.js';
import type { NumericSolution } from '../numeric/solution.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';
import { runScheme, type SchemeRun } from '../runtime/run-method.js';
import type { SymbolicFormulation } from './formulation.js';

export interface SchemeRequest extends SchemeRun {
  readonly mesh: MeshKind;
  readonly options: GivenOptions;
}

// A sweep over an option would otherwise keep a kernel for each value.
const KERNELS_KEPT = 32;

/** Anything but a number or text is refused when its kernel is made, so it must match no other. */
const keyOf = ({ mesh, options }: SchemeRequest): string =>
  JSON.stringify([
    mesh,
    ...Object.entries(options).map(([name, value]) => [
      name,
      typeof value === 'string' || Number.isFinite(value) ? value : null,
    ]),
  ]);

export function prepareScheme(
  formulation: SymbolicFormulation,
  scheme: Scheme,
): (parameters: Float64Array, request: SchemeRequest) => NumericSolution {
  const sourceFor = schemeKernels(formulation.solved, scheme);
  const kernels = new Map<string, SchemeKernel>();
  return (parameters, request) => {
    const key = keyOf(request);
    let kernel = kernels.get(key);
    if (!kernel) {
      if (kernels.size === KERNELS_KEPT) kernels.clear();
      kernel = instantiate<SchemeKernel>(sourceFor(request.mesh, request.options));
      kernels.set(key, kernel);
    }
    return runScheme(kernel, formulation, parameters, request);
  };
}
