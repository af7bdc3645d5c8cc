/** The types of systems and of the wider options. It is compiled, never run. */
import { compile, solve, study, type LayerfitError } from 'layerfit';
import type { GeneralModel, GeneralProblem, GeneralSolution, GeneralSolveOptions } from 'layerfit';
import type { Model, Problem, Solution, SolutionComponent } from 'layerfit';
import { deriveScheme, type GeneralSchemeDeclaration } from 'layerfit/generator';
import { ilin, solveWithKernel } from 'layerfit/kernels';

const pair = {
  equations: ["u'' = a(x)*v", "v' = k*u"],
  domain: [0, 1],
  functions: { 'a(x)': '1 + x' },
  conditions: ['u(0) = 0', 'u(1) = 1', 'v(0) = 0', 'v(1) = 1'],
  find: { k: 1 },
};
const scalar: Problem = { equation: "y'' = 1", domain: [0, 1], left: 0, right: 1 };
const eigenvalue = {
  equation: "y'' = k*y",
  domain: [0, 1],
  left: 0,
  right: 0,
  find: { k: 1 },
  conditions: ["y'(0) = 1"],
};
const widened: GeneralProblem[] = [scalar, pair];

const s: GeneralSolution = solve(pair, { set: { 'a(x)': 'x', k: 2 }, guess: { u: 'x', v: 0 } });
const model: GeneralModel = compile(pair);
const options: GeneralSolveOptions = { scheme: 'upwind', mesh: [0, 0.5, 1], guess: s };
export const components: SolutionComponent[] = [
  ...s.unknowns.map(s.of),
  solve(eigenvalue).of('y'),
  solve(widened[0]).of('y'),
  model.solve({ guess: s.of('u') }).of('v'),
];
export const narrowed: [Solution, Model] = [s, model];
export const numbers: number[] = [s.derivativeAt(0, 2), s.parameters.k, ...[0].map(s.of('v').at)];

const declaration: GeneralSchemeDeclaration = { name: 's', fit: { factor: ['s', 't'] } };
const equation = { eps: 1, from: 0, to: 1, left: 0, right: 1 };
export const wider = [
  solve(scalar, options),
  compile(scalar).solve({ scheme: deriveScheme(declaration), mesh: { name: 'm', map: 't^2' } }),
  solveWithKernel(ilin, equation, { mesh: 'vulanovic' }),
  study(pair, { scheme: 'upwind', mesh: ['shishkin-1', [0, 0.5, 1]] }),
];

// @ts-expect-error: no such way to take shifts
compile(scalar).solve({ shifts: 'none' });
// @ts-expect-error: a misspelt key
solve({ ...pair, histroy: {} });
// @ts-expect-error: no such code
export const code: LayerfitError['code'] = 'no-such-code';
