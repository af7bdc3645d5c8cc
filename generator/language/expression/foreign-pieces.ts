/** The functions in pieces of other systems, to the arguments of `piecewise`. */
import { isName, itemsOf, madeAt, type Token } from './token.js';

type Items = readonly Token[][];

/** True for a comparison, and not for a value that holds one within a call. */
function isComparison(item: readonly Token[]): boolean {
  const [inner] = itemsOf(item) ?? [item];
  let depth = 0;
  return inner.some(({ kind, text }) => {
    if (kind === 'mark') depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
    return depth === 0 && kind === 'relation';
  });
}

/** `If[condition, then, otherwise]` and `np.where(condition, then, otherwise)`. */
export const fromChoice = (items: Items): Items | undefined =>
  items.length === 3 ? [items[1], items[0], items[2]] : undefined;

/** Maple puts each condition before its value, and gives 0 where none holds. */
export function fromConditionsFirst(items: Items, head: Token): Items | undefined {
  if (items.length < 2 || !isComparison(items[0])) return undefined;
  const all = items.length % 2 === 0 ? [...items, [madeAt(head, 'number', '0')]] : items;
  return all.map((item, k) => (k === all.length - 1 ? item : all[k ^ 1]));
}

/** Mathematica's `{{value, condition}, ...}, otherwise`, and SymPy's `(value, condition), ...`. */
export function fromPairs(items: Items, head: Token, isListed: boolean): Items | undefined {
  const pairs = (isListed ? itemsOf(items[0]) : items)?.map((pair) => itemsOf(pair) ?? []);
  if (!pairs?.every((pair) => pair.length === 2) || (isListed && items.length > 2))
    return undefined;
  const flat = pairs.flat();
  const last = flat[flat.length - 1];
  if (last.length === 1 && isName(last[0], 'True')) return flat.slice(0, -1);
  // Where no condition holds SymPy has no value, so the count of arguments is refused.
  return isListed ? [...flat, items[1] ?? [madeAt(head, 'number', '0')]] : flat;
}
