/**
 * The driver of a derivation.
 *
 *     read      a declaration as data  ->  its keys and names, checked
 *     derive    premises               ->  the four parts of a row, and a fitting factor
 *     verify    a row                  ->  its order and leading error term; a false claim stops here
 *     optimise  a row                  ->  forms that are safe to compute, and their cost
 */
import { runInNewContext } from 'node:vm';
import { LayerfitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { costOf } from './declaration/row-program.js';
import { builtinIds, readDeclaration, withBuiltin } from './declaration/declaration.js';
import type { Derivation } from './declaration/derivation.js';
import type { Scheme } from './declaration/scheme.js';
import { refuseAt, Vocabulary } from './declaration/vocabulary.js';
import { deriveCollocation } from './collocation.js';
import { Notebook } from './context/notebook.js';
import { deriveThreePoint } from './three-point.js';

/** Text for a line of a table or a message. */
const oneLine = (text: string | undefined): string | undefined =>
  text?.replace(/[\p{Cc}\s]+/gu, ' ').trim();

function deriveNow(input: unknown): Derivation {
  const declaration = readDeclaration(input);
  const { name, row, collocation, driver } = declaration;
  const notebook = new Notebook();
  const context = {
    declaration,
    notebook,
    vocabulary: new Vocabulary(declaration),
    unequal: false,
  };
  const derived: Partial<Scheme> & Pick<Scheme, 'order'> = collocation
    ? deriveCollocation(collocation, context)
    : deriveThreePoint(
        row ?? refuseAt([], 'a scheme needs the key "row", or "collocation"'),
        context,
      );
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
    order: Math.min(derived.order, driver?.order ?? Infinity),
    defect: oneLine(declaration.defect) ?? derived.defect,
    driver: driver?.name,
  };
  return { scheme, steps: notebook.steps, cost: scheme.row && costOf(scheme.row) };
}

/** A CAS can loop for ever, and a time limit on a script is how Node stops synchronous work. */
export function withinSeconds<T>(seconds: number, work: () => T): T {
  try {
    return runInNewContext('work()', { work }, { timeout: Math.ceil(1000 * seconds) }) as T;
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new LayerfitError(
      'limit',
      `the derivation was stopped after ${seconds} s; use lower powers or fewer local values`,
      { path: [] },
    );
  }
}

/** Derives and verifies a scheme, and keeps each step. `declaration` is a scheme file's content. */
export const derive = (declaration: unknown): Derivation =>
  withinSeconds(LIMITS.derivationSeconds, () => deriveNow(declaration));

/** The scheme alone, as `solve` takes it. */
export const deriveScheme = (declaration: unknown): Scheme => derive(declaration).scheme;

export const deriveBuiltins = (): Derivation[] =>
  builtinIds().map((id) =>
    withBuiltin(id, (declaration) => {
      // With no time limit, a busy machine gives the same files as an idle one.
      const derivation = deriveNow(declaration);
      return derivation.scheme.name === id
        ? derivation
        : refuseAt(['name'], `a built-in scheme has the name of its file, ${id}`);
    }),
  );
