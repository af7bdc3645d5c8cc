import { expect, it } from 'vitest';
import { refusalsAmong } from '../src/numeric/adaptive/kind-support.js';
import { KINDS } from '../src/numeric/adaptive/manufactured-kinds.js';

it.each(Object.keys(KINDS) as (keyof typeof KINDS)[])(
  'no %s problem succeeds outside the tolerance, and few fail',
  (kind) => expect(refusalsAmong(kind, 12, 312)).toBeLessThanOrEqual(9),
);
