import type { MathJsInstance } from 'mathjs';
// The single-file build loads in a fraction of the time of the ESM tree, in Node and in bundles.
// @ts-expect-error It ships without types, and offers the same interface.
import bundle from 'mathjs/lib/browser/math.js';

export const math = bundle as MathJsInstance;
