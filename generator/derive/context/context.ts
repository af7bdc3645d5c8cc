import type { Declaration } from '../declaration/schema.js';
import type { Vocabulary } from '../declaration/vocabulary.js';
import type { Notebook } from './notebook.js';

/** What every stage of a derivation works from. */
export interface Context {
  readonly declaration: Declaration;
  readonly vocabulary: Vocabulary;
  readonly notebook: Notebook;
  /** True while the row for unequal steps is derived. */
  readonly unequal: boolean;
}
