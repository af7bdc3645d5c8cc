/** The entries of a declaration that changed nothing, which their author most likely meant to. */
import type { Declaration } from './schema.js';

/** `own` holds the keys that the file gives itself, and `used` the entries that had an effect. */
export function idleEntries(
  own: Declaration,
  whole: Declaration,
  used: ReadonlySet<string>,
): string[] {
  const within = (
    key: string,
    entries: object | undefined,
    cause: (name: string) => string,
  ): string[][] =>
    Object.entries(entries ?? {})
      .filter(([, value]) => value !== undefined)
      .map(([name]) => [`${key}.${name}`, cause(name)]);
  const single = (key: keyof Declaration, cause: string): string[][] =>
    own[key] === undefined ? [] : [[key, cause]];
  const isGraded = own.steps !== 'unequal' || !(whole.collocation ?? whole.driver);
  return [
    ...within('local', own.local, () => 'the row never reads it'),
    ...within(
      'eliminate',
      own.eliminate,
      (k) => `the row holds no ${own.eliminate?.[Number(k)]}, or it is listed twice`,
    ),
    ...within('derivatives', own.derivatives, (name) => `no ${name} is left in the row`),
    ...within('fit.with', own.fit?.with, (name) => `the row holds no ${name}`),
    ...single('spline', 'the row holds no spline(...)'),
    ...(used.has('spline')
      ? within('spline.weights', own.spline?.weights, () => '"before" and "after" replace it')
      : []),
    ...single('cell', 'the row never reads w'),
    ...single('product-rule', 'the row has no operator D2 in a denominator'),
    ...(isGraded ? [] : single('steps', 'collocation and drivers do not read it')),
  ]
    .filter(([path]) => !used.has(path))
    .map(([path, cause]) => `the entry ${path} has no effect: ${cause}`);
}
