/** The functions in pieces of other systems, to the arguments of `piecewise`. */
import { PIECEWISE } from '../../expression/piecewise.js';
import { isName, itemsOf, madeAt, partnersOf, type Token } from '../tokens/token.js';

type Items = readonly Token[][];

/** The places of the tokens that stand outside all brackets, with each opener. */
function outermost(tokens: readonly Token[]): number[] {
  const [partners, places] = [partnersOf(tokens), [] as number[]];
  for (let i = 0; i < tokens.length; i = (partners.get(i) ?? i) + 1) places.push(i);
  return places;
}

const unbracketed = (tokens: readonly Token[]): readonly Token[] => {
  const items = itemsOf(tokens);
  return items?.length === 1 ? items[0] : tokens;
};

const relationsIn = (tokens: readonly Token[]): number[] =>
  outermost(tokens).filter((i) => tokens[i].kind === 'relation');

/** Maple puts each condition before its value, and gives 0 where none holds. */
function fromConditionsFirst(items: Items, head: Token): Items | undefined {
  if (items.length < 2 || relationsIn(items[0]).length === 0) return undefined;
  const all = items.length % 2 === 0 ? [...items, [madeAt(head, 'number', '0')]] : items;
  return all.map((item, k) => (k === all.length - 1 ? item : all[k ^ 1]));
}

/** Mathematica's `{{value, condition}, ...}, otherwise`, and SymPy's `(value, condition), ...`. */
function fromPairs(items: Items, head: Token, isListed: boolean): Items | undefined {
  const pairs = (isListed ? itemsOf(items[0]) : items)?.map((pair) => itemsOf(pair) ?? []);
  if (!pairs?.every((pair) => pair.length === 2) || (isListed && items.length > 2))
    return undefined;
  const flat = pairs.flat();
  const last = flat[flat.length - 1];
  if (last.length === 1 && isName(last[0], 'True')) return flat.slice(0, -1);
  // Where no condition holds SymPy has no value, so the count of arguments is refused.
  return isListed ? [...flat, items[1] ?? [madeAt(head, 'number', '0')]] : flat;
}

/** The arguments of `piecewise`, if `call`, a name with its bracket, chooses among pieces. */
export function piecesOf(call: string, items: Items, head: Token): Items | undefined {
  if (call === `${PIECEWISE}(`) return fromConditionsFirst(items, head) ?? items;
  if (/^(?:\w+\.)?Piecewise[[(]$/.test(call)) return fromPairs(items, head, call.endsWith('['));
  if (/^(?:If\[|\w+\.where\()$/.test(call) && items.length === 3)
    return [items[1], unbracketed(items[0]).slice(), items[2]];
  if (call === 'Boole[' && items.length === 1)
    return [[madeAt(head, 'number', '1')], items[0], [madeAt(head, 'number', '0')]];
  return undefined;
}

/** A comparison of two values, with the smaller first. */
function ascending(typed: readonly Token[]): Token[][] | undefined {
  const tokens = unbracketed(typed);
  const [at, ...more] = relationsIn(tokens);
  if (at === undefined || more.length > 0) return undefined;
  const sign = { ...tokens[at], text: tokens[at].text.replace('>', '<') };
  const sides = [tokens.slice(0, at), [sign], tokens.slice(at + 1)];
  return tokens[at].text[0] === '<' ? sides : sides.reverse();
}

const spelling = (tokens: readonly Token[]): string =>
  tokens.map(({ text, primes }) => `${text} ${primes}`).join();

/** `x > 0 && x < 1` and `(x > 0) & (x < 1)` as `0 < x < 1`. Any other condition stays as it is. */
export function asChain(condition: Token[], text: string): Token[] {
  const joint = outermost(condition).find(
    (i) =>
      i > 0 &&
      (isName(condition[i], 'and') ||
        text.slice(condition[i - 1].end, condition[i].index).includes('&')),
  );
  if (joint === undefined) return condition;
  const rest = condition.slice(joint + Number(isName(condition[joint], 'and')));
  const [p, q] = [condition.slice(0, joint), rest].map(ascending);
  if (!p || !q) return condition;
  const [lower, upper] = spelling(p[2]) === spelling(q[0]) ? [p, q] : [q, p];
  return spelling(lower[2]) === spelling(upper[0])
    ? [...lower, ...upper.slice(1)].flat()
    : condition;
}
