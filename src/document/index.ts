import { toLatex } from './latex.js';
import { toMarkdown } from './markdown.js';
import { toText } from './text.js';

export const WRITERS = { text: toText, markdown: toMarkdown, latex: toLatex };
