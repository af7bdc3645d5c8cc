/** The report's style sheet, with KaTeX's and the fonts that it uses inside it. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const PAGE = `
body { max-width: 54rem; margin: 2.5rem auto; padding: 0 1.25rem; color: #1a1a1a; background: white;
  font: 1.06rem/1.5 KaTeX_Main, Georgia, serif; overflow-wrap: break-word; }
h1 { font-size: 1.9rem; line-height: 1.2; margin-bottom: 0.5rem; }
h2 { margin-top: 2.6rem; padding-bottom: 0.2rem; border-bottom: 1px solid #ccc; }
h3 { margin: 2rem 0 0.5rem; font-size: 1.25rem; }
h4 { margin: 1.5rem 0 0.3rem; }
h2, h3, h4 { break-after: avoid; }
p { margin: 0.5rem 0; }
li { margin: 0.3rem 0; }
a, summary { color: #005a8c; }
nav a { margin-right: 1rem; white-space: nowrap; }
.katex { font-size: 1em; }
.katex-display { margin: 0.6rem 0; padding: 0.3rem 0; overflow: auto hidden; }
.aside, details, figcaption a { font-size: 0.88rem; }
.aside { margin: 0.25rem 0; color: #555; }
figcaption a { white-space: nowrap; }
#warnings li::marker { color: #d55e00; }
.scroll { margin: 1.6rem 0 0.5rem; overflow-x: auto; position: relative; }
table { width: 100%; border-collapse: collapse; border-bottom: 1.5px solid; font-size: 0.95rem; line-height: 1.3; }
caption { padding-bottom: 0.4rem; text-align: left; }
th, td { padding: 0.2rem 1.1rem 0.1rem 0.3rem; font-weight: normal; text-align: right; white-space: nowrap; }
th:first-child { text-align: left; }
td sup { position: absolute; line-height: 1; color: #b34700; }
thead th { padding-block: 0.35rem; border-top: 1.5px solid; border-bottom: 1px solid; }
.minor > * { padding-top: 0; color: #666; font-size: 0.85rem; }
.minor th { padding-left: 1.2rem; }
.total > * { border-top: 1px solid; font-weight: bold; }
figure { margin: 2rem 0; text-align: center; break-inside: avoid; }
figure > svg { max-width: 100%; height: auto; }
figcaption { text-align: left; font-size: 0.95rem; }
summary { cursor: pointer; }
pre { padding: 0.6rem; overflow-x: auto; background: #f5f5f5; font-size: 0.8rem; user-select: all; }
@media print { nav, details, figcaption a { display: none; } }
`;

const USED_FONTS = /KaTeX_(AMS|Main-(Regular|Bold)\.|Math-Italic|Size)/;

export function styleSheet(): string {
  const path = createRequire(import.meta.url).resolve('katex/dist/katex.min.css');
  const katex = readFileSync(path, 'utf8').replace(/@font-face\{[^}]*\}/g, (face) => {
    const [file = ''] = /fonts\/[\w-]+\.woff2/.exec(face) ?? [];
    if (!USED_FONTS.test(file)) return '';
    const data = readFileSync(join(dirname(path), file), 'base64');
    return face.replace(/src:[^;}]*/, `src:url(data:font/woff2;base64,${data}) format("woff2")`);
  });
  return katex + PAGE;
}
