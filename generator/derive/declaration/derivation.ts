/** The record of a derivation, made of the expressions from which the kernel is made. */
import type { Expr } from '../../language/expression/expr.js';
import type { OperationCount } from '../../optimise/program.js';
import type { Scheme } from './scheme.js';

export type Worker = 'declaration' | 'mathjs' | 'nerdamer' | 'nerdamer-prime' | 'layerfit';

export interface Formula {
  readonly left: Expr;
  readonly right: Expr;
  /** A few plain words that go beside it, such as "as z -> 0". */
  readonly remark?: string;
  /** True if the sides are equal in a limit, or to some digits. */
  readonly approximate?: boolean;
}

export interface DerivationStep {
  readonly kind: 'premise' | 'substitution' | 'fit' | 'row' | 'truncation';
  readonly title: string;
  /** Plain sentences. They may quote a user's names. */
  readonly text: string;
  /** Who did the algebra. */
  readonly by: Worker;
  /** What layerfit's own algebra did beside that package, as in "applies the chain rule". */
  readonly ownPart?: string;
  /** How the result was checked, outside the package that made it. */
  readonly check?: string;
  readonly formulas: readonly Formula[];
}

export interface Derivation {
  readonly scheme: Scheme;
  readonly steps: readonly DerivationStep[];
  /** Per row, with what does not depend on x hoisted. A collocation scheme has none. */
  readonly cost?: OperationCount;
  /** The same before the CAS packages simplified the row. */
  readonly costBefore?: OperationCount;
  /** What else was derived of the scheme, a sentence each. */
  readonly findings?: readonly string[];
  /** What the generator's own names in the row stand for. */
  readonly abbreviations?: readonly Formula[];
}

/** What a row or a tableau gives the driver of a derivation. */
export interface Derived extends Omit<Derivation, 'scheme' | 'steps'> {
  readonly scheme: Partial<Scheme> & Pick<Scheme, 'order'>;
  /** Why the order is no higher. */
  readonly evidence: string;
  /** The order of the next term in the error, up to `most`. */
  nextOrder(most: number): number;
}

/** The titles of the steps that belong to the scheme in brief. */
export const FACTOR_TITLE = 'The fitting factor';
export const EXTRAPOLATION_TITLE = 'Extrapolation';
export const FACTORS_TITLE = 'The fitted weights';

/** The scheme in brief: its row on equal steps, and the fitting factors and other names in it. */
export function mainFormulas({ steps, abbreviations = [] }: Derivation): Formula[] {
  const row = steps.find(({ kind }) => kind === 'row');
  const factor = steps.find(({ title }) => [FACTOR_TITLE, FACTORS_TITLE].includes(title));
  const combined = steps.find(({ title }) => title === EXTRAPOLATION_TITLE);
  return [row?.formulas, factor?.formulas, abbreviations, combined?.formulas].flatMap(
    (f) => f ?? [],
  );
}
