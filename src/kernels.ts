/** `layerfit/kernels`: the generated kernels, and solvers on plain functions and arrays. No CAS. */
export * from '../generated/index.js';
export { LayerfitError } from '../generator/errors.js';
export type { NumericSolution } from './numeric/solution.js';
export { solveAdaptive } from './plain/adaptive.js';
export type { PlainEquation } from './plain/equation.js';
export {
  solveWithKernel,
  type GeneralKernelOptions,
  type Kernel,
  type KernelOptions,
} from './plain/scheme.js';
export { solveTridiagonal, type TridiagonalSystem } from './plain/tridiagonal.js';
