/** A derivation as a document: each step with its formulas, who did it and how it was checked. */
import { sym } from '../../../generator/language/expression/expr.js';
import type {
  Derivation,
  DerivationStep,
  Formula,
  Worker,
} from '../../../generator/derive/declaration/derivation.js';
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import { describeCount, totalOf } from '../../../generator/optimise/program.js';
import { display, maths } from '../../document/display.js';
import type { Block, Prose } from '../../document/document.js';
import { typeset } from '../../document/typeset.js';

const CREDITS: Readonly<Record<Worker, string>> = {
  declaration: 'From the declaration.',
  mathjs: 'Done by mathjs.',
  nerdamer: 'Done by nerdamer.',
  'nerdamer-prime': 'Done by nerdamer-prime.',
  layerfit: "Done by layerfit's own exact algebra.",
};

const sentence = (text: string): string => text.trim().replace(/(?<![.!?])$/, '.');

export const displaysOf = (formulas: readonly Formula[]): Block => ({
  kind: 'displays',
  displays: formulas.map(({ left, right, remark, approximate }) =>
    display(left, right, { remark: remark ? typeset(remark) : undefined, approximate }),
  ),
});

function stepBlocks(step: DerivationStep, index: number): Block[] {
  const { title, text, by, ownPart, check, formulas } = step;
  const credit = [
    CREDITS[by],
    ownPart && `layerfit ${sentence(ownPart)}`,
    check && `Check: ${sentence(check)}`,
  ]
    .filter(Boolean)
    .join(' ');
  return [
    { kind: 'heading', level: 2, content: [`${index + 1}. `, ...typeset(title)] },
    { kind: 'paragraph', content: typeset(text) },
    displaysOf(formulas),
    { kind: 'aside', content: typeset(credit) },
  ];
}

function optionFacts({ options }: Scheme): Prose[] {
  return options.map(({ name, about, default: value }) => [
    'Option ',
    maths(sym(name)),
    ...(value ? [', by default ', maths(value)] : []),
    ...typeset(about ? `: ${sentence(about)}` : '.'),
  ]);
}

function costFact({ cost, costBefore = cost }: Derivation): string | undefined {
  if (!cost || !costBefore) return undefined;
  return `Operations per row, without the coefficients themselves: ${describeCount(cost)}. That is ${totalOf(cost)} in all, and was ${totalOf(costBefore)} before the CAS packages simplified it`;
}

export function facts(derivation: Derivation): Prose[] {
  const { scheme, findings = [] } = derivation;
  const { order, uniformOrder, range, extrapolate } = scheme;
  const defaults = scheme.options.length > 0 ? ', with the default options' : '';
  const lines = [
    order > 0
      ? `Order ${order} at fixed eps, ${scheme.driver ? 'declared for the domain decomposition' : `proved for equal steps${defaults}${extrapolate ? ', after extrapolation' : ''}`}`
      : 'Order 0: it does not converge',
    uniformOrder !== undefined && `Order ${uniformOrder} uniformly in eps: declared, not proved`,
    ...findings,
    scheme.monotone,
    range && `Declared range of use: ${range}`,
    costFact(derivation),
  ];
  return [
    ...lines.flatMap((line) => (line ? [typeset(sentence(line))] : [])),
    ...optionFacts(scheme),
  ];
}

export function opening({ summary, source, defect, warnings = [] }: Scheme): Block[] {
  const paragraphs: Prose[] = [
    summary ? typeset(sentence(summary)) : [],
    source ? [`Source: ${sentence(source)}`] : [],
    defect ? typeset(`Known defect: ${sentence(defect)}`) : [],
    ...warnings.map((warning) => [`Warning: ${sentence(warning)}`]),
  ];
  return paragraphs.flatMap((content) => (content.length ? { kind: 'paragraph', content } : []));
}

export function explanation(derivation: Derivation): Block[] {
  const blocks: Block[] = [
    { kind: 'heading', level: 1, content: [derivation.scheme.name] },
    ...opening(derivation.scheme),
    ...derivation.steps.flatMap(stepBlocks),
    { kind: 'heading', level: 2, content: ['Result'] },
    { kind: 'list', items: facts(derivation) },
  ];
  return blocks.filter(
    (b) => ('content' in b ? b.content : 'displays' in b ? b.displays : [b]).length > 0,
  );
}
