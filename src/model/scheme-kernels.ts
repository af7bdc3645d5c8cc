/** The kernels of a problem and a derived scheme, each generated on first use and kept. */
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { schemeKernels } from '../../generator/emit/specialise/scheme-kernel.js';
import type { GivenOptions } from '../../generator/emit/specialise/scheme-options.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import { instantiate } from '../../generator/optimise/source.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';
import type { MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';

// A sweep over an option would otherwise keep a kernel for each value.
const KERNELS_KEPT = 32;

/** Anything but a number or text is refused when its kernel is made, so it must match no other. */
const keyOf = (mesh: MeshRule, options: GivenOptions): string =>
  JSON.stringify([
    mesh === 'uniform',
    ...Object.entries(options).map(([name, value]) => [
      name,
      typeof value === 'string' || Number.isFinite(value) ? value : null,
    ]),
  ]);

export function kernelsOf(
  problem: Problem,
  scheme: Scheme,
): (mesh: MeshRule, options: GivenOptions) => SchemeKernel {
  const sourceFor = schemeKernels(problem, scheme);
  const kernels = new Map<string, SchemeKernel>();
  return (mesh, options) => {
    const key = keyOf(mesh, options);
    let kernel = kernels.get(key);
    if (!kernel) {
      if (kernels.size === KERNELS_KEPT) kernels.clear();
      kernels.set(key, (kernel = instantiate<SchemeKernel>(sourceFor(mesh, options))));
    }
    return kernel;
  };
}
