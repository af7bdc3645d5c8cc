/** A named scheme's kernel to a solution: mesh, rows or collocation or driver. */
import { collocate } from './collocation/solve.js';
import { curvatureAt } from './curvature.js';
import { runDriver } from './drivers/index.js';
import { extrapolated } from './extrapolation.js';
import { halved, layMesh } from './mesh/index.js';
import { meshWarnings, NOWHERE_FINE, type Mesh, type MeshRule } from './mesh/rule.js';
import { layersOf, flanksOf, type Flank } from './mesh/layers.js';
import type { LinearSystem } from '../equation.js';
import type { Component } from '../solution.js';
import { solveFused } from './three-point/fused-elimination.js';
import { interpolate } from './three-point/interpolate.js';
import { bind, eachUnknown, withRow, type SchemeKernel } from './kernel.js';
import { Linearisation, type MeshCurve } from './linearise.js';
import { iterateCollocation, iterateRows } from './nonlinear.js';
import { brokenConditions, checkEquation, optionsOf, schemeWarnings } from './scheme-checks.js';
import { solveSystem } from './three-point/solve-rows.js';
import { byUnknown } from './three-point/system.js';
import type { Method, Solve, Values } from './warnings/method.js';

export interface SchemeSolution {
  readonly x: Float64Array;
  readonly components: readonly Component[];
  readonly warnings: readonly string[];
  /** What is needed to judge each unknown. */
  readonly solves: readonly Solve[];
}

function componentOf(
  system: LinearSystem,
  unknown: number,
  values: Values,
  flanks: Flank[],
): Component {
  const { y, at, slopeAt } = values;
  return {
    y,
    at,
    slopeAt,
    derivativeAt: (x, order) =>
      order === 2 ? curvatureAt(values, system[unknown], x) : order === 1 ? slopeAt(x) : at(x),
    errorEstimate: undefined,
    layers: layersOf(system, unknown, flanks),
  };
}

/**
 * Solves on n intervals. A nonlinear problem needs `starts`, an accurate solution to begin from.
 * Drivers, collocation and the fused sweep are for one unknown, and no system's kernel has them.
 */
export function solveScheme(
  kernel: SchemeKernel,
  p: Float64Array,
  rule: MeshRule,
  n: number,
  starts?: readonly MeshCurve[],
): SchemeSolution {
  const { scheme, unknowns, iterate, sweep } = kernel;
  const linearisation = iterate && new Linearisation(kernel, iterate, p);
  const nonlinear = linearisation && starts && { linearisation, starts };
  const problems = nonlinear
    ? nonlinear.linearisation.aboutCurves(nonlinear.starts)
    : eachUnknown(kernel, (unknown) => bind(kernel, p, unknown));
  const system = problems.map(({ equation }) => equation);
  system.forEach((own, k) => checkEquation(scheme, own, n, unknowns?.[k]));
  const { equation, rowAt } = problems[0];
  const step = (equation.to - equation.from) / n;
  const [options] = eachUnknown(kernel, (unknown) => optionsOf(kernel, p, step, unknown));
  const through = ({ x, fineAt }: Mesh, nodal: readonly Float64Array[]): Values[] =>
    interpolate(system, x, nodal).map((curve, k) => ({ x, y: nodal[k], fineAt, ...curve }));

  /** On a mesh, or on `count` equal steps, whose nodes the sweep need not be given. */
  function solveOnce(count: number, graded?: Mesh, iteration?: typeof nonlinear): Values[] {
    const fused =
      sweep &&
      rowAt &&
      solveFused(equation, rowAt, (...arrays) => sweep(p, ...arrays), count, graded?.x);
    if (fused) return through(graded ?? { x: fused.x, fineAt: NOWHERE_FINE }, [fused.y]);
    const mesh = graded ?? layMesh(system, 'uniform', count, scheme.order);
    const { x, fineAt } = mesh;
    if (scheme.tableau) {
      const curve = iteration
        ? iterateCollocation(iteration.linearisation, scheme.tableau, iteration.starts[0], x)
        : collocate(equation, scheme.tableau, x);
      return [{ ...curve, fineAt }];
    }
    const y = iteration
      ? iterateRows(iteration.linearisation, system, iteration.starts, mesh)
      : solveSystem(problems.map(withRow), mesh);
    // Each unknown's values are an array of their own, which a caller may transfer or write out.
    const parts = system.length > 1 ? byUnknown(y, system.length).map((part) => part.slice()) : [y];
    return through(mesh, parts);
  }

  /** Without `iteration`, a nonlinear problem is solved as it is linearised about its start. */
  function values(count: number, on = rule, iteration?: typeof nonlinear): Values[] {
    const { driver, extrapolate, order, tableau } = scheme;
    if (driver && rowAt) {
      const { x, y } = runDriver(driver, equation, rowAt, count, options);
      return through({ x, fineAt: NOWHERE_FINE }, [y]);
    }
    const graded = on === 'uniform' ? undefined : layMesh(system, on, count, order);
    const coarse = solveOnce(count, graded, iteration);
    if (!extrapolate) return coarse;
    const fine = solveOnce(2 * count, graded && halved(graded), iteration);
    const combined = coarse.map((own, k) => extrapolated(own, fine[k], extrapolate));
    // A row's curve is as accurate as the nodal values that it is drawn through.
    return tableau
      ? combined
      : through(
          combined[0],
          combined.map(({ y }) => y),
        );
  }

  const found = values(n, rule, nonlinear);
  const broken = brokenConditions(kernel, p, step);
  const methods = problems.map(({ rowAt, poleArgumentsAt }, unknown): Method => ({
    ...scheme,
    order: broken.length > 0 ? 0 : scheme.order,
    mesh: scheme.driver ? 'driver' : rule,
    rowAt,
    frozenRow: kernel.frozenRow?.(p, unknown),
    poles:
      poleArgumentsAt &&
      scheme.poles.map((at, k) => ({ at, argumentAt: (...row) => poleArgumentsAt(...row)[k] })),
    solveOn: values,
    isLinearised: iterate !== undefined,
  }));
  const flanks = flanksOf(system);
  return {
    x: found[0].x,
    components: found.map((own, k) => componentOf(system, k, own, flanks)),
    warnings: [...schemeWarnings(scheme, broken), ...meshWarnings(rule)],
    solves: found.map((own, k) => ({
      ...own,
      name: unknowns?.[k],
      equation: system[k],
      flanks: flanks.filter(({ unknown }) => unknown === k),
      otherFlanks: flanks.filter(({ unknown }) => unknown !== k),
      method: methods[k],
    })),
  };
}
