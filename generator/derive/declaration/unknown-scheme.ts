import { LayerfitError } from '../../errors.js';
import { quoted, suggestion } from '../../language/input/names.js';

export const unknownScheme = (id: string, ids: readonly string[]): LayerfitError =>
  new LayerfitError(
    'unknown-name',
    `unknown scheme ${quoted(id)}${suggestion(id, ids) || '; `layerfit schemes` lists the built-in ones'}`,
  );
