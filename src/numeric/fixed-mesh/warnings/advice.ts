/** What to do instead. Advice is tried before it is given, as far as that is cheap. */
import * as central from '../../../../generated/central.js';
import { unlessRefused } from '../../attempt.js';
import { buildMesh } from '../mesh/index.js';
import { periodOf } from '../mesh/period.js';
import { isGiven, NOWHERE_FINE } from '../mesh/rule.js';
import { interpolate } from '../three-point/interpolate.js';
import { solveRows } from '../three-point/solve-rows.js';
import { diagnose, type Diagnosis } from './diagnose.js';
import type { Method, Solve, Values } from './method.js';
import { nodalError, shareOf } from './nodal-error.js';
import { nodesNearPoles } from './row-faults.js';

/** As a share of the solution's size. */
const ADVISED_ERROR = 0.01;
/** A larger error of no known cause is no guide to the error at another n. */
const CONVERGING = 0.25;
/** The largest n that is tried, and that is named. Collocation and shifts cost more for each. */
const PLAIN = { tried: 8192, named: 10_000_000 };
const COSTLY = { tried: 1024, named: 1_000_000 };
/** A layer-adapted mesh that needs more intervals than the last of these has missed something. */
const GRADED_SIZES = [32, 128, 512];
const UNTRIED = '(predicted)';

/** The diagnosis of a method on n intervals. Undefined if it refuses this n, or fails on it. */
type Trial = (method: Method, n: number) => Diagnosis | undefined;

const works = (trial: Diagnosis | undefined): boolean =>
  trial !== undefined && shareOf(trial.measured) <= ADVISED_ERROR && trial.causes.length === 0;

/** The first of 2n, 4n, ... that works. A multiple of n keeps shifted nodes on nodes. */
function largerN(solve: Solve, tryOn: Trial, first: Diagnosis): string | undefined {
  const { x, equation, method } = solve;
  if (isGiven(method.mesh)) return undefined;
  const { tried, named } = method.tableau || equation.shifted.length > 0 ? COSTLY : PLAIN;
  const largest = method.extrapolate ? named / 2 : named;
  let [known, knownN] = [first, x.length - 1];
  let order = Math.min(method.order, method.uniform ? 1 : 2);
  const isOutOfRange = (finer: number): boolean => known.causes.some((c) => c.persists(finer));
  for (let n = 2 * knownN; n <= largest && order > 0; n *= 2) {
    const [finer, share] = [n / knownN, shareOf(known.measured)];
    if (isOutOfRange(finer)) continue;
    if (n > tried) {
      if (known.causes.length === 0 && share > CONVERGING) return undefined;
      const expected = Math.max((2 * share) / finer ** order, known.layerError(finer));
      // Untried advice keeps a doubling away from the edge of the range.
      if (expected < ADVISED_ERROR && !isOutOfRange(finer / 2)) return `${n} ${UNTRIED}`;
      continue;
    }
    const trial = tryOn(method, n);
    if (works(trial)) return method.isLinearised ? `${n} ${UNTRIED}` : `${n}`;
    if (!trial) continue;
    const observed = Math.log(share / shareOf(trial.measured)) / Math.log(finer);
    if (2 * n > tried) order = Math.min(order, observed);
    [known, knownN] = [trial, n];
  }
  return undefined;
}

/** Collocation takes a layer-adapted mesh as it is. For any row, central differences stand in. */
function onGradedMesh({ equation, method }: Solve): Method {
  const mesh = 'bakhvalov';
  if (method.tableau) return { ...method, mesh, solveOn: (n) => method.solveOn(n, mesh) };
  const { name, order } = central.info;
  const rowAt = central.unequalRowAt(equation);
  function solveOn(n: number): Values {
    const x = buildMesh(equation, mesh, n, order);
    const y = solveRows(equation, rowAt, x);
    return { x, y, fineAt: NOWHERE_FINE, ...interpolate(equation, x, y) };
  }
  return { name, order, uniform: false, mesh, solveOn, rowAt };
}

function otherMethod(solve: Solve, tryOn: Trial): string | undefined {
  const { equation, x } = solve;
  const method = onGradedMesh(solve);
  const isSame = method.name === solve.method.name && method.mesh === solve.method.mesh;
  if (isSame) return undefined;
  const repeats = unlessRefused(() => periodOf(equation, x.length - 1))?.repeats;
  if (!repeats) return undefined;
  const n = GRADED_SIZES.map((size) => size * repeats).find(
    (size) => size <= PLAIN.tried && works(tryOn(method, size)),
  );
  const shifts = equation.shifted.length > 0 ? ' and shifts as written' : '';
  return n === undefined ? n : `${method.name} on a ${method.mesh} mesh with n = ${n}${shifts}`;
}

export function advice(solve: Solve, diagnosis: Diagnosis): string {
  const tryOn: Trial = (method, n) =>
    unlessRefused(() => {
      const trial = { ...solve, method, ...method.solveOn(n) };
      return diagnose(trial, nodalError(trial, diagnosis.measured, nodesNearPoles(trial)));
    });
  const n = largerN(solve, tryOn, diagnosis);
  const choices = [
    n && `n = ${n}`,
    solve.flanks.length > 0 && otherMethod(solve, tryOn),
    'the adaptive solver (name no scheme)',
  ];
  return `Use ${choices.filter(Boolean).join(', or ')}.`;
}
