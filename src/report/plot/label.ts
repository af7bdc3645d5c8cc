/**
 * Mathematics in the labels of a plot. Vega takes plain text, so italics and exponents travel
 * through it between private characters, which become SVG's own markup afterwards.
 */
import { FUNCTIONS } from '../../../generator/language/expression/functions.js';
import { canonicalName } from '../../../generator/language/input/names.js';
import { writeProse, type Maths, type Prose } from '../../document/document.js';

const [ITALIC, RAISED, LOWERED, END] = ['\ue000', '\ue001', '\ue002', '\ue003'];
const STYLED = /([\ue000-\ue002])([^\ue003<]*)\ue003?/g;
/** From capital alpha to small omega. */
const GREEK = Array.from({ length: 57 }, (_, i) => String.fromCodePoint(0x391 + i));

export const withoutMarkers = (text: string): string => text.replace(/[\ue000-\ue003]/g, '');

function name(text: string): string {
  if (FUNCTIONS.has(text)) return text;
  const [, stem = text, suffix = ''] = /^([A-Za-z]+?)_?(\d+|(?<=_)\w+)?$/.exec(text) ?? [];
  return (
    ITALIC +
    (GREEK.find((letter) => canonicalName(letter) === stem) ?? stem) +
    END +
    (suffix && LOWERED + suffix + END)
  );
}

const mathsLabel = ({ text }: Maths): string =>
  withoutMarkers(text)
    .replace(
      /(?<![\w.])([\d.]+)[eE]\+?(-?)0*(\d+)/g,
      (_, mantissa: string, sign: string, power: string) =>
        `${mantissa === '1' ? '' : `${mantissa}×`}10^${sign}${power}`,
    )
    .replace(
      /\^(?:\(([^()]*)\)|(-?[\w.]+))|[A-Za-z]\w*/g,
      (all, group?: string, single?: string) =>
        all.startsWith('^') ? RAISED + (group ?? single) + END : name(all),
    )
    .replace(/\*(?=\ue000)/g, '')
    .replaceAll('*', '·')
    .replaceAll('-', '−')
    .replaceAll("'", '′');

export const label = (prose: Prose): string => writeProse(prose, withoutMarkers, mathsLabel);

/** In ems of a serif face, whose figures are wide. Without a canvas Vega would guess far more. */
export const labelWidth = (text: string): number =>
  [...withoutMarkers(text)].reduce((width, sign) => width + (/[\d−]/.test(sign) ? 0.64 : 0.47), 0);

const SHIFTS: Readonly<Record<string, number>> = { [RAISED]: -4.5, [LOWERED]: 3 };

/** `dy` moves the baseline in every viewer, which `baseline-shift` does not. */
export const withMarkup = (svg: string): string =>
  withoutMarkers(
    svg.replace(/(?<=>)[^<>]+(?=<\/(?:text|tspan)>)/g, (text) =>
      text.replace(STYLED, (_, marker: string, content: string) =>
        marker === ITALIC
          ? `<tspan font-style="italic">${content}</tspan>`
          : `<tspan dy="${SHIFTS[marker]}" font-size="75%">${content}</tspan><tspan dy="${-SHIFTS[marker]}">\u200b</tspan>`,
      ),
    ),
  );
