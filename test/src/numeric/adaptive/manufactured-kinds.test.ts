import { expect, it } from 'vitest';
import { refusalsAmong } from './kind-support.js';
import { KINDS } from './manufactured-kinds.js';

it.each(Object.keys(KINDS) as (keyof typeof KINDS)[])(
  '%s problems with known solutions meet the tolerance',
  (kind) => expect(refusalsAmong(kind, 0, 12)).toBe(0),
);
