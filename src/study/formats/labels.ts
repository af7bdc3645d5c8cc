/** Parameters and their values, typeset as they were given. */
import type { Overrides } from '../../../generator/language/problem/parameters.js';
import { joined, type Prose } from '../../document/document.js';
import { formula } from '../../document/typeset.js';
import { spellNumber } from '../plan/ranges.js';

export const settings = (...sets: Overrides[]): Prose =>
  joined(
    sets
      .flatMap((set) => Object.entries(set))
      .map(([name, value]) => [
        formula(`${name} = ${typeof value === 'number' ? spellNumber(value) : value}`),
      ]),
    ', ',
  );
