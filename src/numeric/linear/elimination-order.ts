/**
 * The order in which to eliminate blocks. All rows that hold a block form a dense front, and those
 * left over go on as one group. The block with the narrowest front goes next.
 */
import type { Rows } from './block-rows.js';

export interface Step {
  /** The front's blocks; the first is eliminated. */
  readonly blocks: readonly number[];
  /** The groups in it. Those that steps leave over are numbered after the given ones. */
  readonly groups: readonly number[];
}

export interface EliminationOrder {
  readonly steps: readonly Step[];
  /** The entries of all fronts together. Each takes about `size` multiplications. */
  readonly entries: number;
}

/** Undefined if the fronts would have more than `mostEntries`. */
export function eliminationOrder(
  given: readonly Rows[],
  count: number,
  size: number,
  mostEntries: number,
): EliminationOrder | undefined {
  const blocksOf = given.map(({ blocks }) => blocks);
  const heights = given.map(({ ids }) => ids.length);
  const holding: number[][] = [];
  for (let block = 0; block < count; block++) holding.push([]);
  blocksOf.forEach((blocks, group) => blocks.forEach((block) => holding[block].push(group)));

  const marks = new Int32Array(count);
  let mark = 0;
  const frontOf = (block: number): number[] => {
    const blocks = [block];
    marks[block] = ++mark;
    for (const group of holding[block]) {
      for (const other of blocksOf[group]) {
        if (marks[other] !== mark) blocks.push(other);
        marks[other] = mark;
      }
    }
    return blocks;
  };
  // A block is listed again whenever its front changes; only the listing of its present one counts.
  const fronts: (number[] | undefined)[] = new Array<undefined>(count);
  const byWidth: number[][] = [];
  const list = (block: number): void => {
    const { length } = (fronts[block] = frontOf(block));
    while (byWidth.length <= length) byWidth.push([]);
    byWidth[length].push(block);
  };
  for (let block = count - 1; block >= 0; block--) list(block);

  const steps: Step[] = [];
  let entries = 0;
  while (steps.length < count) {
    const width = byWidth.findIndex((listed) => listed.length > 0);
    const block = byWidth[width].pop() as number;
    const blocks = fronts[block];
    if (blocks?.length !== width) continue;
    fronts[block] = undefined;
    const groups = holding[block];
    const height = groups.reduce((total, group) => total + heights[group], 0);
    if ((entries += height * width * size) > mostEntries) return undefined;
    steps.push({ blocks, groups });
    const rest = blocks.slice(1);
    blocksOf.push(rest);
    heights.push(height - size);
    for (const other of rest) {
      holding[other] = holding[other].filter((group) => !groups.includes(group));
      holding[other].push(blocksOf.length - 1);
      list(other);
    }
  }
  return { steps, entries };
}
