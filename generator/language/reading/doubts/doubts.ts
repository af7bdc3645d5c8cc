/** Places where a text has a reading, and keeps it, but may well have been meant in another way. */
import { LayerfitError } from '../../../errors.js';
import { quoted } from '../../input/names.js';
import { BRACKET_RULES } from './brackets.js';
import { FALLEN_RULES } from './fallen.js';
import { NAME_RULES } from './names.js';
import { NUMBER_RULES } from './numbers.js';
import { POWER_RULES } from './powers.js';
import { Passage, type Roles } from './passage.js';
import type { Token } from '../tokens/token.js';

/** One sentence that quotes the place and gives both readings. */
export type Doubt = string;

/** At each token the first that applies speaks. */
const RULES = [...NUMBER_RULES, ...FALLEN_RULES, ...NAME_RULES, ...POWER_RULES, ...BRACKET_RULES];

export function doubtsIn(text: string, tokens: readonly Token[], roles: Roles): Doubt[] {
  const passage = new Passage(text, tokens, roles);
  const doubts = new Set<Doubt>();
  for (; passage.position < tokens.length - 1; passage.position++) {
    for (const rule of RULES) {
      const readings = rule(passage);
      if (!readings) continue;
      const [from, to, taken, other] = readings;
      const typed = quoted(passage.typed(from, to).replace(/\s+/g, ' '));
      doubts.add(
        `${typed} is read as ${taken}, but may mean ${other}; write the one that is meant`,
      );
      // One place gets one warning.
      passage.position += Math.max(0, to);
      break;
    }
  }
  return [...doubts];
}

/** Runs `work`. A misreading may be why it fails, so a refusal tells of the first of the `doubts`. */
export function mindingDoubts<T>(doubts: () => readonly Doubt[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    const [doubt] = error instanceof LayerfitError ? doubts() : [];
    if (!doubt) throw error;
    const { code, reason, place } = error as LayerfitError;
    throw new LayerfitError(
      code,
      `${reason.replace(/\.$/, '')}. The cause may be in ${doubt}`,
      place,
    );
  }
}
