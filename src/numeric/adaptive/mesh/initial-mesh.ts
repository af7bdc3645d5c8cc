/** The first mesh: what the expressions say about corners, narrow features and turning points. */
import { locate, type Mesh } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import { isNonlocal } from '../problem/equation.js';
import {
  blur,
  checkHistoriesExist,
  echoesOf,
  historyLandmarks,
  linksOf,
  MOST_ECHOES,
} from './echoes.js';
import type { BoundProblem, Enclosure, Guard } from '../problem/kernel.js';
import { landmarksOf, type Landmark } from './landmarks.js';

export interface Seed {
  readonly mesh: Mesh;
  /** The inner points where a coefficient may jump or have a kink. */
  readonly corners: readonly number[];
  /** The middles of the narrow features. */
  readonly centres: readonly number[];
  /** Those of pulses that are too narrow for any element. */
  readonly unseen: readonly number[];
  /** Where terms that are not at x carry the ends and the corners, by the number of steps that it takes. */
  readonly echoes: () => readonly Mesh[];
}

// Each echo of a corner is smoother than the last, so only the first few are sure to be needed.
const SEEDED_GENERATIONS = 3;

/** Takes the points that matter most first, and each other one unless a point already serves. */
function meshThrough(from: number, to: number, landmarks: Landmark[]): number[] {
  const mesh = [from, to];
  for (const { x, leeway } of landmarks.sort((p, q) => p.leeway - q.leeway)) {
    const k = locate(mesh, x, 0);
    if (Math.min(x - mesh[k], mesh[k + 1] - x) > Math.max(leeway, 2 * spacingAt(x)))
      mesh.splice(k + 1, 0, x);
  }
  return mesh;
}

/** A first mesh with the points of an earlier solution too, but for those that rounding puts on its own. */
export function meshWith(seeded: Mesh, earlier: Iterable<number>): number[] {
  const landmarks = [...seeded, ...earlier].map((x, j) => ({
    x,
    leeway: j < seeded.length ? 0 : 8 * spacingAt(x),
    isCorner: false,
  }));
  return meshThrough(seeded[0], seeded[seeded.length - 1], landmarks);
}

export function seedOf(
  problem: BoundProblem,
  guards: readonly Guard<Enclosure>[],
  parameters: Float64Array,
  through: Iterable<number> = [],
): Seed {
  const { from, to, shifts } = problem;
  const landmarks: Landmark[] = [];
  for (const guard of guards)
    if (guard.region === 'domain')
      for (const landmark of landmarksOf(guard, from, to, parameters, problem.singularEnds))
        landmarks.push(landmark);
  const cornersIn = (all: readonly Landmark[]): number[] =>
    all.filter(({ isCorner }) => isCorner).map(({ x }) => x);
  const links = isNonlocal(problem) ? linksOf(problem, cornersIn(landmarks)) : [];
  for (const link of links) checkHistoriesExist(problem, link);
  for (const guard of guards)
    for (const link of guard.region === 'left' || guard.region === 'right' ? links : [])
      for (const landmark of historyLandmarks(problem, guard, link, parameters)) {
        // Doubles may be fine enough where a history has a feature, and not where it is read.
        const width = landmark.leeway * (link.term.by === Infinity ? 128 : 8);
        const isUnseen = landmark.isCentre && width < spacingAt(landmark.x) / 8;
        landmarks.push(isUnseen ? { ...landmark, isUnseen } : landmark);
      }
  const corners = cornersIn(landmarks);
  // A corner that is also an echo is found less exactly than the echo, so it gives way.
  const longest = shifts.reduce((most, { by }) => Math.max(most, Math.abs(by)), 0);
  if (longest > 0) for (const landmark of landmarks) landmark.leeway ||= blur(landmark.x, longest);
  const sources = links.length > 0 ? [from, to, ...corners] : [];
  let all: Mesh[] | undefined;
  const echoes = (): Mesh[] => (all ??= echoesOf(problem, links, sources, MOST_ECHOES));
  echoesOf(problem, links, sources, SEEDED_GENERATIONS).forEach((generation, k) => {
    if (k > 0 && generation.length > 24) return;
    for (const x of generation) landmarks.push({ x, leeway: 0, isCorner: true });
  });
  // Conditions other than y at each end can leave only a fast mode to fix y. One element lets too much
  // of such a mode through to show how ill-conditioned that is; four do not.
  const { conditions, isScalar } = problem;
  if (!isScalar || conditions.some(({ tangent }) => tangent([1, 1])[1] !== 0))
    for (const part of [0.25, 0.5, 0.75])
      landmarks.push({ x: from + part * (to - from), leeway: (to - from) / 16, isCorner: false });
  if (!isScalar)
    for (const { x } of conditions.flatMap(({ readings }) => readings))
      landmarks.push({ x, leeway: 0, isCorner: false });
  for (const x of through) landmarks.push({ x, leeway: blur(x, longest), isCorner: false });
  const centres = landmarks.filter(({ isCentre }) => isCentre).map(({ x }) => x);
  const unseen = landmarks.filter(({ isUnseen }) => isUnseen).map(({ x }) => x);
  return { mesh: meshThrough(from, to, landmarks), corners, centres, unseen, echoes };
}
