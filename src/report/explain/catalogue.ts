/** The page docs/schemes.md: every built-in scheme, with formulas from its derivation. */
import { PAGE_MARK } from '../../../generator/emit/generated-mark.js';
import { mainFormulas } from '../../../generator/derive/declaration/derivation.js';
import type { Derivation, Formula } from '../../../generator/derive/declaration/derivation.js';
import type { Block } from '../../document/document.js';
import { toMarkdown } from '../../document/markdown.js';
import { typeset } from '../../document/typeset.js';
import { displaysOf, facts, opening } from './document.js';

const INTRODUCTION = [
  `${PAGE_MARK} from generator/schemes/; do not edit. To remake it: npm run generate -->`,
  '# Schemes',
  "Each three-point scheme is stated for $\\varepsilon y'' + a y' + b y = f$ on a step $h$, with $\\varepsilon > 0$ and the central differences $D_1$ and $D_2$. A coefficient with no subscript is taken at the node. The formulas are printed from the expressions that make the kernels, and `layerfit explain ID` shows every step between them.",
  'The order at fixed eps is that of the truncation error, which the generator computes. An order for all eps is declared, and the tests measure it. The ids that end in `-as-printed` keep a slip of their paper, so that its tables can be reproduced: see the [errata](errata.md).',
];

function overview(derivations: readonly Derivation[]): string {
  const lines = derivations.map(({ scheme }) => {
    const { name, order, uniformOrder, unequalRow, collocation, fittedTo } = scheme;
    const fitted = fittedTo === undefined ? '' : `\`${fittedTo}\``;
    const graded = (unequalRow ?? collocation) ? 'yes' : '';
    return `| [${name}](#${name}) | ${order} | ${uniformOrder ?? ''} | ${graded} | ${fitted} |`;
  });
  const head = '| Scheme | Order | Order for all eps | Graded meshes | Fitted to |';
  return [head, '| :-- | --: | --: | :-- | :-- |', ...lines].join('\n');
}

function entry(derivation: Derivation): Block[] {
  const { scheme, steps } = derivation;
  const [declared, ...others] = steps.filter(({ kind }) => kind === 'premise');
  const section = (lead: string, formulas: readonly Formula[]): Block[] =>
    formulas.length ? [{ kind: 'paragraph', content: typeset(lead) }, displaysOf(formulas)] : [];
  const error = steps.find(({ kind }) => kind === 'truncation');
  const stated = [...declared.formulas.slice(1), ...others.flatMap((step) => step.formulas)];
  return [
    { kind: 'heading', level: 2, content: [scheme.name] },
    ...opening(scheme),
    { kind: 'list', items: facts(derivation) },
    ...(scheme.defect ? [] : section('Declared:', stated)),
    ...section('Derived:', mainFormulas(derivation)),
    ...(scheme.row ? section('Truncation error:', error?.formulas ?? []) : []),
  ];
}

export function catalogue(derivations: readonly Derivation[]): string {
  const isSound = ({ scheme }: Derivation): boolean => scheme.defect === undefined;
  const ordered = [...derivations.filter(isSound), ...derivations.filter((d) => !isSound(d))];
  return [...INTRODUCTION, overview(ordered), toMarkdown(ordered.flatMap(entry))].join('\n\n');
}
