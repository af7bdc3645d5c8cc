/** Where the charts of a figure stand, and how large they are. */
import { formula } from '../../document/typeset.js';
import type { Chart } from './figure.js';

export interface Layout {
  readonly columns: number;
  readonly width: number;
  readonly height: number;
  /** Row by row. A gap fills up the row of a group. */
  readonly cells: readonly (Chart | undefined)[];
}

/** The width and height of a chart, by the number of charts in a row. */
const SIZES = [
  [400, 270],
  [300, 220],
  [210, 190],
  [180, 160],
];
const USUAL_COLUMNS = 3;
/** With more rows than this, charts are flatter, and groups stand two abreast if they fit. */
const FEW_ROWS = 4;
const MOST_COLUMNS = 6;
const FLAT = 0.7;

function groupsOf(charts: readonly Chart[]): Chart[][] {
  const groups = new Map<Chart['group'], Chart[]>();
  for (const chart of charts) groups.set(chart.group, [...(groups.get(chart.group) ?? []), chart]);
  return [...groups.values()];
}

function sized(cells: Layout['cells'], columns: number, isFlat = false): Layout {
  const [width, height] = SIZES[Math.min(columns, SIZES.length) - 1];
  return { columns, width, height: isFlat ? Math.round(FLAT * height) : height, cells };
}

/** Among several groups, each title says whose chart it is. */
const named = ({ group = '', title, ...chart }: Chart): Chart => ({
  ...chart,
  group,
  title: [formula(group), ...(title ? [': ', ...title] : [])],
});

/** Each group starts a row of its own. One group, or groups of one, just fill the rows. */
export function layoutOf(given: readonly Chart[]): Layout {
  const charts = groupsOf(given).length > 1 ? given.map(named) : given;
  const groups = groupsOf(charts);
  const longest = Math.max(...groups.map(({ length }) => length));
  if (groups.length === 1 || longest === 1)
    return sized(charts, charts.length === 4 ? 2 : Math.min(charts.length, USUAL_COLUMNS));
  const span = Math.ceil(longest / Math.ceil(longest / MOST_COLUMNS));
  const cells = groups.flatMap((group) =>
    Array.from({ length: span * Math.ceil(group.length / span) }, (_, i) => group.at(i)),
  );
  const isTall = cells.length / span > FEW_ROWS;
  return sized(cells, isTall && 2 * span <= MOST_COLUMNS ? 2 * span : span, isTall);
}
