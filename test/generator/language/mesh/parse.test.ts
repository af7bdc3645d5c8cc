import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { Document } from '../../../../generator/language/input/document.js';
import { builtinMeshIds } from '../../../../generator/language/mesh/builtin.js';
import { meshSchema } from '../../../../generator/language/mesh/schema.js';
import { LIMITS } from '../../../../generator/limits.js';
import { compile } from '../../../../src/index.js';
import { PROBLEM, refusal } from '../../../support/input.js';
import { mutations, survives } from '../../../support/mutations.js';

const model = compile(PROBLEM);
const on = (mesh) => model.solve({ scheme: 'upwind', mesh, n: 8 });

it.each([
  [{ map: '(1 + t)/2' }, 'map', /must be 0 at t = 0, but is 0.5/],
  [{ map: 't/2' }, 'map', /w = 0.01 and n = 8.*must be 1 at t = 1, but is 0.5/],
  [{ map: '4*t - 3*t^2' }, 'map', /does not increase.*t = 0.6/],
  [{ map: 'piecewise(t, t < 1/4, 1/4, t < 1/2, (3*t - 1)/2)' }, 'map', /does not increase/],
  [{ map: 't + 0.01*t*(1 - t)*sqrt((t - 0.4)*(t - 0.6))' }, 'map', /not finite at t = 0.4/],
  [{ map: 'piecewise(t^2, sqrt(w - 1) < 1, t)' }, 'map', /not finite/],
  [{ map: 'piecewise(t/2, t < 0.3, t)' }, 'map', /jumps at t = 0.3, from 0.15 to 0.3/],
  [{ map: 'piecewise(t/2, t < 1/2, t)' }, 'map', /jumps at t = 0.5/],
  [{ map: 'piecewise(t/2, t <= 1/2, t)' }, 'map', /jumps at t = 0.5/],
  [{ map: '(t + k)/2', local: { k: 'heaviside(t - 1/3)' } }, 'map', /jumps at t = 0.333/],
  [{ map: 't^eps' }, 'map', /unknown name "eps"; a mesh may use/],
  [{ map: 't', fine: 't' }, 'fine', /expected a condition/],
  [{ map: 't', local: { p: 'q', q: 'p' } }, 'local.p', /circular: p -> q -> p/],
  [{ map: 't', local: { w: 1 } }, 'local.w', /variable of the map/],
  [{ map: 't', local: { tau: 1, τ: 2 } }, 'local.τ', /twice/],
  [{ map: 't', nodes: [0, 0.5, 1] }, 'map', /lists its nodes/],
  [{ nodes: [0, 0.5, 0.5, 1] }, 'nodes.2', /must increase/],
  [{ mapp: 't' }, 'mapp', /did you mean "map"/],
  [{}, '', /needs the key "map"/],
])('refuses %j', (entries, path, reason) => {
  const error = refusal(() => on({ name: 'm', ...entries }));
  expect([error.exitCode, error.place.path?.join('.')]).toEqual([2, path]);
  expect(error.reason).toMatch(reason);
});

it('takes local values in any order, and tells of an unused one', () => {
  const { x, warnings } = on({ name: 'm', map: 'p', local: { p: 't^q', q: 2, spare: 'q' } });
  expect(x[4]).toBe(1 / 4);
  expect(warnings[0]).toMatch(/^m: the local value spare has no effect/);
});

it('takes min and max', () => {
  expect([
    on({ name: 'm', map: 'min(2*t, (1 + t)/2)' }).x[4],
    on({ name: 'm', map: 'max(t/2, 2*t - 1)' }).x[4],
  ]).toEqual([3 / 4, 1 / 4]);
});

it('follows a declaration that is changed between solves', () => {
  const mesh = { name: 'm', map: 't^k', local: { k: 2 } };
  const before = on(mesh).x[4];
  mesh.local.k = 3;
  expect([before, on(mesh).x[4]]).toEqual([1 / 4, 1 / 8]);
});

it('takes a chain of local values up to the limit, without writing it out', () => {
  const chained = (count: number) => {
    const links = Array.from({ length: count - 1 }, (_, k) => [
      `p${k}`,
      `(p${k + 1} + p${k + 1})/2`,
    ]);
    return {
      name: 'm',
      map: 'p0',
      local: { ...Object.fromEntries(links), [`p${count - 1}`]: 't' },
    };
  };
  expect(on(chained(LIMITS.meshLocals)).x[4]).toBe(1 / 2);
  expect(refusal(() => on(chained(LIMITS.meshLocals + 1))).code).toBe('limit');
});

const FILES = builtinMeshIds().map((id) =>
  readFileSync(`generator/meshes/${id}.yaml`, 'utf8').replace(/^summary:.*\n/m, ''),
);

function use(mesh) {
  const { x, y } = on(mesh);
  expect(x.every((node, i) => i === 0 || node > x[i - 1])).toBe(true);
  expect([x[0], x[8], y.every(Number.isFinite)]).toEqual([0, 1, true]);
}

it('lays or refuses a damaged map', () => {
  const damaged = fc
    .constantFrom(...FILES.map((text) => parse(text)))
    .chain((given) => mutations(given.map).map((map) => ({ ...given, map })));
  expect(survives(damaged, 1500, use)).toBeGreaterThan(10);
});

it('lays or refuses a damaged file', () => {
  const damaged = fc.constantFrom(...FILES).chain(mutations);
  expect(survives(damaged, 600, (text) => use(new Document('m', text).value))).toBeGreaterThan(10);
});

it('lays or refuses any value, alone or under any key', () => {
  const values = fc.anything({
    withBigInt: true,
    withMap: true,
    withTypedArray: true,
    maxDepth: 2,
  });
  const changed = fc
    .tuple(fc.constantFrom(...Object.keys(meshSchema.shape)), values)
    .map(([key, value]) => ({ name: 'm', map: 't^2', [key]: value }));
  expect(survives(fc.oneof(changed, values), 800, use)).toBeGreaterThan(10);
});
