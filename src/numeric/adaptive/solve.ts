/**
 * The adaptive solver: seed a mesh from the expressions, refine it where the solution asks, and
 * return only what a second, independent solve confirms.
 */
import type { CheckedSlopes, Component, SystemSolution } from '../solution.js';
import { withTriedAdvice } from '../tolerance-advice.js';
import type { FarField } from './ends/asymptotes.js';
import { solveToInfinity } from './ends/infinite-domain.js';
import { solveOnInterval, type Solved } from './ends/interval.js';
import { Family, type AdaptiveRequest } from './instance.js';
import { layersOf } from './layer-detection.js';
import { instabilityWarnings } from './nonlinear/stability.js';
import type { AdaptiveKernel, Enclosure, Program } from './problem/kernel.js';
import { Curve, positionIn, type Mesh } from './problem/piecewise-polynomial.js';
import { edgeWarnings } from './rounded-edges.js';
import { slopeCurvesOf } from './slopes/slopes.js';
import { checkUnseenPulses } from './unseen-pulses.js';

export type { AdaptiveRequest };

export type AdaptiveSolver = (parameters: Float64Array, request: AdaptiveRequest) => SystemSolution;

// One element can hold a whole arch, so the nodes of a result are never further apart than this.
const WIDEST_GAP = 1 / 16;

/** The nodes of a result, and the element of each. */
function nodesOf(mesh: Mesh): [x: Float64Array, elements: number[]] {
  const last = mesh.length - 1;
  const gap = WIDEST_GAP * (mesh[last] - mesh[0]);
  const [x, elements]: number[][] = [[], []];
  for (let k = 0; k < last; k++) {
    const width = mesh[k + 1] - mesh[k];
    for (let j = 0, parts = Math.ceil(width / gap); j < parts; j++) {
      x.push(mesh[k] + (width * j) / parts);
      elements.push(k);
    }
  }
  x.push(mesh[last]);
  elements.push(last - 1);
  return [new Float64Array(x), elements];
}

/** Of unknown j, which is this curve between the cut-offs. */
const derivativesOf = (curve: Curve, j: number, farField?: FarField): Component['derivativeAt'] =>
  farField
    ? (x, order) => farField.beyond(j, x, 0, order) ?? curve.at(x, 0, order)
    : (x, order) => curve.at(x, 0, order);

function solutionOf(
  { instance, result, farField }: Solved,
  tol: number,
  warnings: string[],
): SystemSolution {
  const { names, functions } = instance.problem;
  const { errorEstimates } = result;
  const curves = result.curves.map(
    ({ mesh, degree, coefficients, envelope }) =>
      new Curve(mesh, degree, coefficients.slice(), envelope),
  );
  const [{ mesh: whole, degree }] = curves;
  const mesh = farField?.shownMesh ?? whole;
  const [x, elements] = nodesOf(mesh);
  const components = curves.slice(0, functions).map(({ coefficients }, j): Component => {
    const own = new Curve(whole, degree, coefficients);
    const curve = own.on(mesh);
    const derivativeAt = derivativesOf(own, j, farField);
    const y = new Float64Array(x.length);
    for (let i = 0; i < y.length; i++)
      y[i] = curve.within(elements[i], positionIn(mesh, elements[i], x[i], 0), 0);
    return {
      y,
      at: (x) => derivativeAt(x, 0),
      slopeAt: (x) => derivativeAt(x, 1),
      derivativeAt,
      errorEstimate: errorEstimates[j],
      layers: layersOf(curve, errorEstimates[j]),
    };
  });
  const found = curves.slice(functions, names.length).map(({ coefficients }) => coefficients[0]);
  const [{ y, at, slopeAt, derivativeAt, errorEstimate, layers }] = components;
  const domain = farField?.domain;
  let slopes: CheckedSlopes | undefined;
  const checkedSlopes = (): CheckedSlopes => {
    if (slopes) return slopes;
    const own = slopeCurvesOf(instance, { ...result, curves }, tol, [
      mesh[0],
      mesh[mesh.length - 1],
    ]);
    const derivatives = own.curves.map((curve, j) => derivativesOf(curve, j, farField));
    return (slopes = { derivatives, doubtAt: own.doubtAt });
  };
  // prettier-ignore
  return { x, y, at, slopeAt, derivativeAt, errorEstimate, layers, warnings, components, found, domain, checkedSlopes };
}

/** `enclose` turns the kernel's guards into interval arithmetic. */
export function adaptiveSolver(
  kernel: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): AdaptiveSolver {
  const family = new Family(kernel, enclose);
  const solve = kernel.isInfinite?.includes(true) ? solveToInfinity : solveOnInterval;
  return (parameters, request) => {
    const solved = withTriedAdvice(
      (tol) => solve(family, parameters, { ...request, tol }),
      request.tol,
    );
    const { instance, result, warnings } = solved;
    checkUnseenPulses(instance, result.curves, request.tol);
    const all = [
      ...edgeWarnings(kernel, parameters, instance, result.curves, request.tol),
      ...warnings,
      ...result.warnings,
      ...(kernel.linear || request.guess
        ? []
        : instabilityWarnings(instance.problem, result.curves)),
    ];
    return solutionOf(solved, request.tol, all);
  };
}
