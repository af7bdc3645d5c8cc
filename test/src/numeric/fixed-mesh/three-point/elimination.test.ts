import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { parseProblem } from '../../../../../generator/language/problem/parse.js';
import { schemeKernels } from '../../../../../generator/emit/specialise/scheme-kernel.js';
import { instantiate } from '../../../../../generator/optimise/source.js';
import { compile, solve } from '../../../../../src/index.js';
import { layMesh } from '../../../../../src/numeric/fixed-mesh/mesh/index.js';
import { solveFused } from '../../../../../src/numeric/fixed-mesh/three-point/fused-elimination.js';
import type { SchemeKernel } from '../../../../../src/numeric/fixed-mesh/kernel.js';
import { solveRows } from '../../../../../src/numeric/fixed-mesh/three-point/solve-rows.js';
import { builtinScheme, builtinSchemes } from '../../../../../src/model/builtin-schemes.js';
import { failure, largestError, manufactured, VARIABLE } from '../../../../support/manufactured.js';

const sourceOf = (problem, id, mesh = 'uniform') =>
  schemeKernels(parseProblem(problem), builtinScheme(id))(mesh, {});

it.each(['uniform', 'shishkin'] as const)(
  'writes all of its uncleared arrays, on a %s mesh',
  (mesh) => {
    const dirty = vi
      .spyOn(Buffer, 'allocUnsafeSlow')
      .mockImplementation((bytes) => Buffer.alloc(bytes, 0xff));
    for (const n of [100_000, 100_001])
      expect(
        largestError(solve(manufactured(VARIABLE), { scheme: 'central', mesh, n })),
      ).toBeLessThan(1e-8);
    expect(dirty).toHaveBeenCalledTimes(4);
    dirty.mockRestore();
  },
);

describe('the fused sweep', () => {
  const problem = { ...manufactured(VARIABLE, 'y', "y + y'"), domain: [0.1, 0.8] };
  const plain = builtinSchemes().filter(({ row, driver, defect }) => row && !driver && !defect);
  const settings = plain.flatMap(({ name, unequalRow }) =>
    (unequalRow && !unequalRow.switchesOnMesh ? ['uniform', 'bakhvalov'] : ['uniform']).map(
      (mesh) => [name, mesh] as const,
    ),
  );

  it.each(settings)('gives the nodes and values of the assembled rows: %s, %s', (id, mesh) => {
    const kernel = instantiate<SchemeKernel>(sourceOf(problem, id, mesh));
    const p = Float64Array.of(0.05);
    const [equation, rowAt] = [kernel.equation(p, 0), kernel.row!(p, 0)];
    for (const n of [30, 31, 2051]) {
      const { x } = layMesh([equation], mesh as any, n, 2);
      const sweep = (...arrays: [any, any, any, any]) => kernel.sweep!(p, ...arrays);
      const fused = solveFused(
        equation,
        rowAt,
        sweep,
        n,
        mesh === 'uniform' ? undefined : x.slice(),
      )!;
      expect(fused.x).toEqual(x);
      const y = solveRows(equation, rowAt, x);
      expect(Math.max(...y.map((value, i) => Math.abs(value - fused.y[i])))).toBeLessThan(1e-12);
    }
  });

  it('holds no term of a coefficient that is zero, and finds a shared part once a row', () => {
    const equation = "eps*y'' - exp(x)*y = exp(x)";
    const { sweep } = sourceOf({ ...manufactured('y'), equation }, 'central').functions;
    const code = sweep.body.join('\n');
    expect(code).not.toContain('skew');
    expect(code.match(/Math\.exp/g)).toHaveLength(2);
  });

  it.each([2, 3, 4, 5])('is exact on a parabola with only %i intervals', (n) => {
    const parabola = {
      equation: "y'' + y' = 2 + 2*x",
      domain: [1, 2],
      left: 'y = 1',
      right: 'y = 4',
    };
    expect(largestError(solve(parabola, { scheme: 'central', n }), (x) => x * x)).toBeLessThan(
      1e-14,
    );
  });

  it("solves the same equation whatever the sign of the coefficient of y''", () => {
    const model = compile({
      equation: "c*y'' + s*(1 + x)*y' - s*y = s*x",
      domain: [0, 1],
      parameters: { c: '0.01*s', s: 1 },
      left: 'y = 1',
      right: 'y = 2',
    });
    const [positive, negative] = [1, -1].map(
      (s) => model.solve({ scheme: 'upwind', set: { s } }).y,
    );
    positive.forEach((value, i) => expect(negative[i]).toBeCloseTo(value, 13));
  });
});

describe('a million intervals', () => {
  const n = 1e6;

  it.each([
    ['variable coefficients', VARIABLE],
    ['constant coefficients', "eps*y'' - y' - y"],
    ['no reaction', "eps*y'' + y'"],
    ['rows that need pivoting', "eps*y'' + 3*y"],
  ])('lose no digits: %s', (_, operator) => {
    const solution = solve(manufactured(operator), { scheme: 'stable-fourth-order', n });
    expect(largestError(solution)).toBeLessThan(3e-13);
    expect(solution.warnings).toEqual([]);
  });

  it.each([1, -1])('lose no digits on a straight line, fused or not: %i', (c) => {
    const line = {
      equation: "c*y'' = 0",
      domain: [0, 1],
      parameters: { c },
      left: 'y = 1',
      right: 'y = 2',
    };
    expect(largestError(solve(line, { scheme: 'central', n }), (x) => 1 + x)).toBeLessThan(3e-13);
  });

  it("end a layer's tail at 0, not among the subnormal numbers", () => {
    const problem = { equation: "1e-8*y'' = y", domain: [0, 1], left: 'y = 1', right: 'y = 1' };
    const { y } = solve(problem, { scheme: 'central', n });
    expect(y.filter((value) => value !== 0 && Math.abs(value) < 2 ** -1022).length).toBeLessThan(
      n / 100,
    );
  });
});

describe('rows that are not dominant', () => {
  it('are solved to a small residual, whatever their signs', () => {
    const model = compile({
      equation: "y'' + a*y' + b*y = 1",
      domain: [0, 1],
      parameters: { a: 0, b: 0 },
      left: 'y = 1',
      right: 'y = -2',
    });
    const coefficient = (size: number) =>
      fc.integer({ min: -size, max: size }).map((k) => k + 0.37);
    const property = fc.property(
      coefficient(300),
      coefficient(3000),
      fc.integer({ min: 2, max: 40 }),
      (a, b, n) => {
        // A tiny pivot from one side is harmless only if the solve has really pivoted.
        const { y } = model.solve({ scheme: 'central', n, set: { a, b } });
        const size = Math.max(...y.map(Math.abs)) * (4 * n * n + Math.abs(a) * n + Math.abs(b));
        for (let i = 1; i < n; i++) {
          const left =
            (y[i - 1] - 2 * y[i] + y[i + 1]) * n * n +
            (a * (y[i + 1] - y[i - 1]) * n) / 2 +
            b * y[i];
          expect(Math.abs(left - 1)).toBeLessThan(1e-14 * size);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('survive a diagonal of zeros', () => {
    // With h = 1/5 each row is y[i-1] + y[i+1] = 0.
    const problem = { equation: "y'' + 50*y = 0", domain: [0, 1], left: 'y = 1', right: 'y = 3' };
    const { y } = solve(problem, { scheme: 'central', n: 5 });
    [1, 3, -1, -3, 1, 3].forEach((value, i) => expect(y[i]).toBeCloseTo(value, 12));
  });

  it.each([
    ['two Neumann ends and no reaction', "y'' + y' = 1", "y' = 0", "y' = 1", 64],
    ['Robin ends that a line meets', "y'' = 1", 'y = 0', "y - y' = 1", 64],
    ['an eigenvalue of the rows', "y'' + 32*y = 1", 'y = 0', 'y = 1', 4],
    ['the lowest eigenvalue of the rows', "y'' + 4*64^2*sin(pi/128)^2*y = 1", 'y = 0', 'y = 1', 64],
  ])('are reported when singular: %s', (_, equation, left, right, n) => {
    expect(() =>
      solve({ equation, domain: [0, 1], left, right }, { scheme: 'central', n }),
    ).toThrow(expect.objectContaining(failure('singular', /singular/)));
  });
});
