/** What to do instead. Advice is tried before it is given, as far as that is cheap. */
import * as central from '../../../../generated/central.js';
import { unlessRefused } from '../../attempt.js';
import { shiftsOf, type LinearSystem } from '../../equation.js';
import { layMesh } from '../mesh/index.js';
import { periodOf } from '../mesh/period.js';
import { isGiven, NOWHERE_FINE } from '../mesh/rule.js';
import { interpolate } from '../three-point/interpolate.js';
import { solveSystem } from '../three-point/solve-rows.js';
import { byUnknown } from '../three-point/system.js';
import { diagnose, type Diagnosis } from './diagnose.js';
import type { Method, Solve, Values } from './method.js';
import { nodalError, type Measurement } from './nodal-error.js';
import { nodesNearPoles } from './row-faults.js';

/** As a share of the solution's size. */
const ADVISED_ERROR = 0.01;
/** A larger error of no known cause is no guide to the error at another n. */
const CONVERGING = 0.25;
/** The largest n that is tried, and that is named. Collocation, shifts and systems cost more for each. */
const PLAIN = { tried: 8192, named: 10_000_000 };
const COSTLY = { tried: 1024, named: 1_000_000 };
/** A layer-adapted mesh that needs more intervals than the last of these has missed something. */
const GRADED_SIZES = [32, 128, 512];
const UNTRIED = '(predicted)';

/** The diagnosis of a method, given for each unknown, on n intervals. Undefined if it refuses this n, or fails on it. */
type Trial = (methods: readonly Method[], n: number) => Diagnosis | undefined;

const works = (trial: Diagnosis | undefined): boolean =>
  trial !== undefined && trial.share <= ADVISED_ERROR && trial.causes.flat().length === 0;

const systemOf = (solves: readonly Solve[]): LinearSystem => solves.map(({ equation }) => equation);

/** The first of 2n, 4n, ... that works. A multiple of n keeps shifted nodes on nodes. */
function largerN(solves: readonly Solve[], tryOn: Trial, first: Diagnosis): string | undefined {
  const { x, equation, method } = solves[0];
  const methods = solves.map((solve) => solve.method);
  if (isGiven(method.mesh)) return undefined;
  const isCostly = method.tableau || equation.shifted.length > 0 || solves.length > 1;
  const { tried, named } = isCostly ? COSTLY : PLAIN;
  const largest = named / (method.extrapolate ? 2 : 1) / solves.length;
  let [known, knownN] = [first, x.length - 1];
  let order = Math.min(method.order, method.uniform ? 1 : 2);
  const isOutOfRange = (finer: number): boolean =>
    known.causes.flat().some((c) => c.persists(finer));
  for (let n = 2 * knownN; n <= largest && order > 0; n *= 2) {
    const [finer, share] = [n / knownN, known.share];
    if (isOutOfRange(finer)) continue;
    if (n > tried) {
      if (known.causes.flat().length === 0 && share > CONVERGING) return undefined;
      const expected = Math.max((2 * share) / finer ** order, known.layerError(finer));
      // Untried advice keeps a doubling away from the edge of the range.
      if (expected < ADVISED_ERROR && !isOutOfRange(finer / 2)) return `${n} ${UNTRIED}`;
      continue;
    }
    const trial = tryOn(methods, n);
    if (works(trial)) return method.isLinearised ? `${n} ${UNTRIED}` : `${n}`;
    if (!trial) continue;
    const observed = Math.log(share / trial.share) / Math.log(finer);
    if (2 * n > tried) order = Math.min(order, observed);
    [known, knownN] = [trial, n];
  }
  return undefined;
}

/** Collocation takes a layer-adapted mesh as it is. For any row, central differences stand in. */
function onGradedMesh(solves: readonly Solve[]): Method[] {
  const mesh = 'bakhvalov';
  const { method } = solves[0];
  if (method.tableau) return [{ ...method, mesh, solveOn: (n) => method.solveOn(n, mesh) }];
  const { name, order } = central.info;
  const system = systemOf(solves);
  const rows = system.map((equation) => ({ equation, rowAt: central.unequalRowAt(equation) }));
  function solveOn(n: number): Values[] {
    const { x } = layMesh(system, mesh, n, order);
    const nodes = { x, fineAt: NOWHERE_FINE };
    const y = byUnknown(solveSystem(rows, nodes), rows.length);
    return interpolate(system, x, y).map((curve, k) => ({ ...nodes, y: y[k], ...curve }));
  }
  return rows.map(({ rowAt }) => ({ name, order, uniform: false, mesh, solveOn, rowAt }));
}

function otherMethod(solves: readonly Solve[], tryOn: Trial): string | undefined {
  const { x, method: used } = solves[0];
  const methods = onGradedMesh(solves);
  const { name, mesh } = methods[0];
  if (name === used.name && mesh === used.mesh) return undefined;
  const system = systemOf(solves);
  const repeats = unlessRefused(() => periodOf(system, x.length - 1))?.repeats;
  if (!repeats) return undefined;
  const n = GRADED_SIZES.map((size) => size * repeats).find(
    (size) => size <= PLAIN.tried && works(tryOn(methods, size)),
  );
  const shifts = shiftsOf(system).length > 0 ? ' and shifts as written' : '';
  return n === undefined ? n : `${name} on a ${mesh} mesh with n = ${n}${shifts}`;
}

/** A remedy must serve every unknown. */
export function advice(
  solves: readonly Solve[],
  measured: readonly Measurement[],
  diagnosis: Diagnosis,
): string {
  const tryOn: Trial = (methods, n) =>
    unlessRefused(() => {
      const trials = methods[0]
        .solveOn(n)
        .map((values, k) => ({ ...solves[k], method: methods[k], ...values }));
      const errors = trials.map((trial, k) =>
        nodalError(trial, measured[k], nodesNearPoles(trial)),
      );
      return diagnose(trials, errors);
    });
  const n = largerN(solves, tryOn, diagnosis);
  const { flanks, otherFlanks } = solves[0];
  const choices = [
    n && `n = ${n}`,
    flanks.length + otherFlanks.length > 0 && otherMethod(solves, tryOn),
    'the adaptive solver (name no scheme)',
  ];
  return `Use ${choices.filter(Boolean).join(', or ')}.`;
}
