import { describe, expect, it } from 'vitest';
import { compile } from '../../../../src/index.js';
import { failure, manufactured, VARIABLE } from '../../../support/manufactured.js';

const model = compile(manufactured(VARIABLE));
const spline = (options, rest = {}) =>
  model.solve({ scheme: 'mixed-spline', n: 64, options, ...rest });

describe("a scheme's options", () => {
  it('may be numbers or expressions in eps and h', () => {
    const { y } = spline({ alpha: 0.1, beta: 0.8 });
    expect(y[32]).not.toBeCloseTo(spline({}).y[32], 6);
    expect(spline({ α: 'eps', beta: '51.2*h' }).y[32]).toBeCloseTo(y[32], 12);
  });

  it.each([
    [{ alpah: 1 }, 'invalid-option', /no option "alpah"; did you mean "alpha"/],
    [{ alpha: NaN }, 'invalid-option', /options.alpha: expected a finite number/],
    [{ alpha: [1] }, 'invalid-option', /options.alpha: expected a finite number/],
    [{ alpha: 'x' }, 'unknown-name', /options.alpha: unknown name "x"/],
    [{ alpha: 'log(eps - 1)' }, 'invalid-option', /alpha comes to NaN/],
  ])('are refused when wrong: %j', (options, code, message) => {
    expect(() => spline(options)).toThrow(expect.objectContaining(failure(code, message)));
  });

  it('bring a warning when they make the row inconsistent, and only then', () => {
    expect(spline({ gamma: -1.99 }).warnings[0]).toMatch(/mixed-spline is inconsistent.*gamma/);
    expect(spline({ alpha: 0.1, beta: 0.3 }).warnings).toEqual([]);
  });
});

it('a scheme with a defect says so first', () => {
  const { warnings } = model.solve({ scheme: 'fitted-pade-as-printed' });
  expect(warnings[0]).toMatch(/^fitted-pade-as-printed: /);
});

it('a scheme for equal steps refuses another mesh, and says why', () => {
  expect(() => spline({}, { mesh: 'shishkin' })).toThrow(
    expect.objectContaining(failure('unsupported', /derived for equal steps/)),
  );
});

it('a derivative that is infinite at a node is reported with its place', () => {
  const problem = { ...manufactured(VARIABLE), equation: "eps*y'' - y = sqrt(abs(x - 0.5))" };
  expect(() => compile(problem).solve({ scheme: 'stable-fourth-order', n: 8 })).toThrow(
    expect.objectContaining(failure('not-finite', /x = 0.5/)),
  );
});
