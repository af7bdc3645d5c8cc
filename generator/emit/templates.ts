import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';
import { PACKAGE_ROOT } from '../package-root.js';

/** Fills `templates/NAME.hbs`. Nothing is escaped, so text of a user's must come as JSON. */
export function render(name: string, context: object): string {
  const template = readFileSync(join(PACKAGE_ROOT, 'templates', `${name}.hbs`), 'utf8');
  return Handlebars.compile(template, { noEscape: true, strict: true })(context);
}

/** A literal for generated code. The two Unicode line ends are escaped too, for old parsers. */
export const literal = (value: unknown): string =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
