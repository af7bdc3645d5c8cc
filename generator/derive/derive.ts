/**
 * The driver of a derivation.
 *
 *     read      a declaration as data  ->  its keys and names, checked
 *     derive    premises               ->  the four parts of a row, and its fitted factors
 *     verify    a row                  ->  its order and leading error term; a false claim stops here
 *     optimise  a row                  ->  forms that are safe to compute, and the cheapest of them
 */
import { LIMITS } from '../limits.js';
import { builtinIds, ownKeys, withBuiltin, withInherited } from './declaration/declaration.js';
import type { Derivation } from './declaration/derivation.js';
import type { Scheme } from './declaration/scheme.js';
import { refuseAt, Vocabulary } from './declaration/vocabulary.js';
import { deriveCollocation } from './collocation.js';
import { newContext } from './context/context.js';
import { idleEntries } from './declaration/idle-entries.js';
import { deriveThreePoint } from './three-point.js';
import { withinSeconds } from './time-limit.js';
import { extrapolation } from './verify/extrapolation.js';
import { checkClaim } from './verify/order.js';

/** Text for a line of a table or a message. */
const oneLine = (text: string | undefined): string | undefined =>
  text?.replace(/[\p{Cc}\s]+/gu, ' ').trim();

function deriveNow(input: unknown): Derivation {
  const own = ownKeys(input);
  const declaration = withInherited(own);
  const { name, collocation, driver } = declaration;
  const context = newContext(declaration, new Vocabulary(declaration));
  const { notebook } = context;
  const {
    scheme: derived,
    evidence,
    nextOrder,
    ...record
  } = collocation ? deriveCollocation(collocation, context) : deriveThreePoint(context);
  const extrapolated = extrapolation(derived.order, nextOrder, context);
  const order = extrapolated?.order ?? derived.order;
  checkClaim(
    declaration,
    order,
    extrapolated ? `before extrapolation it is ${derived.order}, and ${evidence}` : evidence,
  );
  const warnings = [...idleEntries(own, declaration, context.used), ...(derived.warnings ?? [])];
  if (driver)
    notebook.note({
      kind: 'truncation',
      title: 'Domain decomposition',
      text: `The driver ${oneLine(driver.name)} applies this row piece by piece. The order of the whole, ${driver.order}, is declared and not proved.`,
      by: 'declaration',
      formulas: [],
    });
  const scheme: Scheme = {
    name,
    summary:
      oneLine(declaration.summary) ??
      (collocation ? 'A collocation scheme.' : 'A three-point scheme.'),
    source: oneLine(declaration.source),
    uniformOrder: declaration['uniform-order'],
    range: oneLine(declaration.range),
    without: declaration.without,
    shifts: declaration.shifts ?? 'taylor',
    options: [],
    consistency: [],
    poles: [],
    ...derived,
    order: Math.min(order, driver?.order ?? Infinity),
    extrapolate: extrapolated?.cancelled,
    warnings: warnings.length ? warnings.map((text) => oneLine(text) as string) : undefined,
    defect: oneLine(declaration.defect) ?? derived.defect,
    driver: driver?.name,
  };
  return { scheme, steps: notebook.steps, ...record };
}

/** Derives and verifies a scheme, and keeps each step. `declaration` is a scheme file's content. */
export const derive = (declaration: unknown): Derivation =>
  withinSeconds(LIMITS.derivationSeconds, () => deriveNow(declaration));

/** The scheme alone, as `solve` takes it. */
export const deriveScheme = (declaration: unknown): Scheme => derive(declaration).scheme;

export const deriveBuiltins = (): Derivation[] =>
  builtinIds().map((id) =>
    withBuiltin(id, (declaration) => {
      // With no time limit, a slow machine gives the same files as a fast one.
      const derivation = deriveNow(declaration);
      return derivation.scheme.name === id
        ? derivation
        : refuseAt(['name'], `a built-in scheme has the name of its file, ${id}`);
    }),
  );
