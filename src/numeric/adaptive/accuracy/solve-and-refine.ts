/** Solving and refining, in turns, until every element's own error is small. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { areFinite, type Mesh } from '../problem/piecewise-polynomial.js';
import { isDivisible } from '../problem/doubles.js';
import { isNonlocal, type Equation } from '../problem/equation.js';
import { refined, subdivided, type MeshSolution } from '../mesh/refine.js';
import type { Seed } from '../mesh/initial-mesh.js';
import { System } from '../elements/system.js';
import { probe, profileOf } from './conditioning.js';
import { roundingResponse } from './rounding-error.js';
import { SamplingError } from './sampling-error.js';

export const halved = (mesh: Mesh): Mesh =>
  subdivided(mesh, (k, cuts) => {
    if (isDivisible(mesh[k], mesh[k + 1])) cuts.push(mesh[k] / 2 + mesh[k + 1] / 2);
  });

export function singular(): LayerfitError {
  return new LayerfitError(
    'singular',
    'the problem is singular, or so ill-conditioned that doubles cannot tell it from one that is: ' +
      'it may have no solution, or many. Look for a resonance, for conditions that leave a ' +
      'constant free, or for a solution too large for doubles',
  );
}

// An unknown under this many times one draw of its rounding may be nothing else.
const INDISTINCT = 30;
// One that is this many times above it is known to some digits.
const DISTINCT = 1e5;

export function solveOn(equation: Equation, mesh: Mesh, previous?: System): MeshSolution {
  const system = new System(equation, working, mesh, previous);
  const curves = system.solve();
  const heights = curves.map((curve) => curve.height());
  if (curves.length === 1) return { system, curves, sizes: heights };
  const noise = roundingResponse(system, curves);
  const bounds = noise.map((curve) => curve.bound());
  if (!heights.some((height, j) => height > DISTINCT * bounds[j]))
    return { system, curves, sizes: heights };
  const isFaint = heights.map((height, j) => height < INDISTINCT * bounds[j]);
  if (!isFaint.includes(true)) return { system, curves, sizes: heights, noise };
  // An unknown may be 0 because the terms that drive it cancel. It then counts against the size that
  // they would give it, if its rounding is far below that. If not, it is merely ill-determined.
  const { near } = profileOf(curves, heights);
  const driven = probe(system, { near: (j, k) => (isFaint[j] ? 0 : near(j, k)), sizes: heights });
  const sizes = heights.map((height, j) =>
    isFaint[j] && driven[j].height() > DISTINCT * bounds[j] ? driven[j].height() : height,
  );
  return { system, curves, sizes, noise };
}

/** The same mesh if every error is under `threshold` times its unknown's size, or else a finer one. */
export function nextMesh(solved: MeshSolution, seed: Seed, threshold: number): Mesh {
  const { system, curves, sizes } = solved;
  const sampling = isNonlocal(system.equation.problem)
    ? new SamplingError(system, curves, sizes, threshold).checkShifts()
    : undefined;
  return refined(solved, seed, threshold, sampling);
}

// Halving 340 times reaches the least width of an element; the rest is for echoes, one after another.
const MOST_ROUNDS = 600;
// The effort of all those rounds: a few seconds.
const MOST_WORK = 2_000_000;

export function solveAndRefineLinear(
  equation: Equation,
  seed: Seed,
  start: Mesh,
  threshold: number,
  previous?: System,
): MeshSolution {
  let solved = solveOn(equation, start, previous);
  let breakdowns = 0;

  for (let round = 0, work = 0; round < MOST_ROUNDS && work < MOST_WORK; round++) {
    const { system, curves } = solved;
    work += system.effort.spent;
    // A coarse mesh can be singular by chance.
    const isFinite = areFinite(curves);
    if (!isFinite && ++breakdowns > 2) throw singular();
    const mesh = isFinite ? nextMesh(solved, seed, threshold) : halved(system.mesh);
    if (mesh === system.mesh) return solved;
    solved = solveOn(equation, mesh, system);
  }
  throw new LayerfitError(
    'mesh-limit',
    `the mesh was still growing, at ${solved.system.elements.length} elements, when the limit on work was reached: the solution has more layers or waves than can be followed`,
  );
}
