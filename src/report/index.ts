/** A study as one HTML file that fetches nothing and runs no script. */
import type { Derivation } from '../../generator/derive/declaration/derivation.js';
import { escapeHtml, printable, type Prose, type Table } from '../document/document.js';
import { htmlProse, toHtml } from '../document/html.js';
import { toLatex } from '../document/latex.js';
import { typeset } from '../document/typeset.js';
import { explanation } from './explain/document.js';
import { draw } from './plot/draw.js';
import { studyFigures } from './plot/index.js';
import { settings } from '../study/formats/labels.js';
import { FIGURES } from '../study/plan/options.js';
import type { Findings } from '../study/run.js';
import { comparisonTables, errorTables } from '../study/formats/tables.js';
import { problemBlocks } from './problem.js';
import { styleSheet } from './style.js';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";

const list = (items: readonly Prose[]): string[] =>
  items.length > 0 ? [toHtml([{ kind: 'list', items }])] : [];

const source = (latex: string): string =>
  `<details><summary>LaTeX</summary><pre>${escapeHtml(latex)}</pre></details>`;

const tableHtml = (table: Table): string => toHtml([table]) + source(toLatex([table], true));

async function figuresHtml(findings: Findings): Promise<string[]> {
  const parts: string[] = [];
  for (const kind of FIGURES) {
    for (const figure of studyFigures(findings, kind)) {
      const svg = await draw(figure);
      const link = `<a download="${kind}.svg" href="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">Save as SVG</a>`;
      parts.push(
        `<figure>${svg}<figcaption><b>Figure ${parts.length + 1}.</b> ${htmlProse(figure.caption)} ${link}</figcaption></figure>`,
      );
    }
  }
  return parts;
}

const verdicts = ({ uniformity }: Findings['study']): Prose[] =>
  uniformity.flatMap(({ verdict, at, parameter }) => {
    const where = Object.keys(at).length > 0 ? ['With ', ...settings(at), ': '] : [];
    return verdict ? [[...where, ...typeset(verdict.text, [parameter])]] : [];
  });

export async function reportOf(
  findings: Findings,
  derivations: readonly Derivation[],
  digits?: number,
): Promise<string> {
  const { plan, study } = findings;
  const names = [...plan.problem.parameters.keys()];
  const sections = Object.entries({
    Problem: [toHtml(problemBlocks(plan))],
    Findings: [...list(verdicts(study)), ...comparisonTables(findings, digits).map(tableHtml)],
    Warnings: list(study.warnings.map((warning) => typeset(warning, names))),
    Figures: await figuresHtml(findings),
    Tables: errorTables(findings, digits).map(tableHtml),
    Derivations: derivations
      .map(explanation)
      .map((blocks) => toHtml(blocks, 2) + source(toLatex(blocks, true))),
  }).filter(([, parts]) => parts.length > 0);
  const schemes = derivations.map(({ scheme }) => scheme.name).join(', ');
  const [title, subtitle] = [
    plan.problem.title ?? 'Convergence study',
    `Errors and orders of ${schemes}.`,
  ].map((text) => escapeHtml(printable(text)));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="layerfit">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${styleSheet()}</style>
</head>
<body>
<h1>${title}</h1>
<p>${subtitle}</p>
<nav>${sections.map(([name]) => `<a href="#${name.toLowerCase()}">${name}</a>`).join(' ')}</nav>
${sections.map(([name, parts]) => `<section id="${name.toLowerCase()}">\n<h2>${name}</h2>\n${parts.join('\n')}\n</section>`).join('\n')}
</body>
</html>
`;
}
