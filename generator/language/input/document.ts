/** YAML or JSON text to plain data, and a fault in that data back to its line and column. */
import { isAlias, isMap, isScalar, isSeq, Lexer, parseDocument, Parser } from 'yaml';
import type { Pair, ParsedNode, Scalar, YAMLError, YAMLMap, YAMLSeq } from 'yaml';
import { LayerfitError, type ErrorCode, type Place } from '../../errors.js';
import { canonicalName, quoted } from './names.js';
import { LIMITS } from '../../limits.js';
import { keepDigits } from './long-numbers.js';
import { commaAdvice, openBrackets } from './comma-advice.js';

type Entry = Pair<ParsedNode, ParsedNode | null>;

const QUOTE_IT = 'put the text in double quotes';
const ADVICE: Partial<Record<YAMLError['code'], string>> = {
  BAD_DQ_ESCAPE: 'in double quotes a backslash is an escape: drop the quotes, or double it',
  BLOCK_AS_IMPLICIT_KEY: `expected one "key: value" on each line, with the keys aligned; if a value holds ": ", ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon',
  MULTIPLE_DOCS: 'a file holds one document, so it cannot have a second "---"',
  NON_STRING_KEY: 'a key must be a plain name',
  TAB_AS_INDENT: 'indent with spaces, not with tabs',
};

/** Mappings that are written as lists, to keep their order. */
const ORDERED = /^tag:yaml\.org,2002:(?:omap|pairs)$/;

const keyOf = ({ key }: Entry): string => (isScalar(key) ? String(key.value) : '');

/** Readers accept a key in any letter case, and a name in any spelling. */
function findEntry(map: YAMLMap.Parsed, wanted: string): Entry | undefined {
  const spellings = [
    (key: string) => key,
    (key: string) => canonicalName(key.trim()),
    (key: string) => key.trim().toLowerCase(),
  ];
  return spellings
    .map((spell) => map.items.find((entry) => spell(keyOf(entry)) === wanted))
    .find(Boolean);
}

export class Document {
  readonly value: unknown;
  private readonly root: ParsedNode | null;
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly aliases = new Map<ParsedNode, ParsedNode>();
  private weight = 0;

  constructor(
    private readonly file: string,
    private readonly source: string,
  ) {
    this.checkSize();
    // The package's own test for repeated keys takes quadratic time.
    const options = { stringKeys: true, uniqueKeys: false, prettyErrors: false, schema: 'core' };
    const { contents, errors, warnings } = parseDocument<ParsedNode>(source, {
      ...options,
      // Sets, dates and bytes are nothing that a reader could use.
      resolveKnownTags: false,
    });
    if (errors.length > 0) this.refuseSyntax(errors[0]);
    for (const { code, message, pos } of warnings) {
      if (code !== 'TAG_RESOLVE_FAILED' || ORDERED.test(message.split(' ').at(-1) ?? '')) continue;
      const reason = `the YAML tag ${quoted(source.slice(...pos))} has no meaning here: drop it`;
      this.refuse('syntax', reason, pos[0]);
    }
    this.root = contents;
    this.value = this.plain(contents, 0);
    if (this.value === null) throw new LayerfitError('syntax', 'the file is empty', { file });
    // In `equation: &eps y'' = 1`, pasted from aligned LaTeX, YAML would drop the first word.
    const used = new Set(this.aliases.values());
    for (const [name, node] of this.anchors) {
      if (isScalar(node) && !used.has(node))
        this.refuse(
          'syntax',
          `YAML reads ${quoted(`&${name}`)} as an anchor: drop the &`,
          node.range[0],
        );
    }
  }

  /** The same failure with its file, line and column, if it lies in an entry of this document. */
  locate(error: unknown): unknown {
    if (!(error instanceof LayerfitError) || error.place.file || !error.place.path) return error;
    const { path, index, inKey } = error.place;
    let [node, key, depth] = [this.root, this.root, 0];
    for (; depth < path.length; depth++) {
      const entry = isMap(node) ? findEntry(node, String(path[depth])) : undefined;
      const item = isSeq(node) ? node.items[Number(path[depth])] : undefined;
      if (!entry && !item) break;
      [node, key] = [entry?.value ?? item ?? null, entry?.key ?? item ?? null];
    }
    if (depth === 0 && path.length > 0) return error;
    const target = inKey || !node ? key : node;
    const inText = isScalar(target) && depth === path.length && index !== undefined;
    const offset = inText ? this.offsetIn(target, index) : (target?.range[0] ?? 0);
    const advice =
      isScalar(target) && target.type === 'QUOTE_SINGLE' && this.sourceOf(target).includes("''")
        ? ` (inside single quotes YAML reads '' as one prime: drop the quotes)`
        : '';
    return new LayerfitError(error.code, error.reason + advice, { path, ...this.placeAt(offset) });
  }

  private sourceOf({ range }: ParsedNode): string {
    return this.source.slice(range[0], range[1]);
  }

  /** A value is its source less quotes, escapes and folds, so the two are matched in order. */
  private offsetIn(node: Scalar.Parsed, index: number): number {
    const [source, value] = [this.sourceOf(node), String(node.value)];
    const isBlock = node.type?.startsWith('BLOCK');
    let offset = isBlock ? source.indexOf('\n') : node.type === 'PLAIN' ? 0 : 1;
    for (let i = 0; i <= index && i < value.length; i++) {
      const found = /\s/.test(value[i]) ? -1 : source.indexOf(value[i], offset);
      if (found >= 0) offset = i < index ? found + 1 : found;
    }
    return node.range[0] + offset;
  }

  private placeAt(offset: number): Place {
    const before = this.source.slice(0, offset).split('\n');
    const index = before[before.length - 1].length;
    const [text] = this.source.slice(offset - index).split('\n', 1);
    return { file: this.file, line: before.length, column: index + 1, text, index };
  }

  private refuse(code: ErrorCode, reason: string, offset: number): never {
    throw new LayerfitError(code, reason, this.placeAt(offset));
  }

  private refuseNesting(offset: number): never {
    this.refuse('limit', `lists and mappings may nest ${LIMITS.nesting} deep`, offset);
  }

  /** The package builds its tree by recursion, and deep input can end the process there. */
  private checkSize(): void {
    const parser = new Parser();
    let count = 0;
    for (const lexeme of new Lexer().lex(this.source)) {
      Array.from(parser.next(lexeme));
      if (parser.stack.length > LIMITS.nesting) this.refuseNesting(parser.offset);
      if (++count > LIMITS.fileTokens)
        this.refuse('limit', `a file may have at most ${LIMITS.fileTokens} tokens`, parser.offset);
    }
  }

  private refuseSyntax({ code, message, pos: [offset] }: YAMLError): never {
    const { text = '' } = this.placeAt(offset);
    const opener = /^\s*[\w-]+:\s+([-|>*&!%@`]|[[{'].*=)/.exec(text)?.[1][0];
    const isNested = /^\s*[\w-]+:\s+[[{].*[\w'][[{]/.test(text);
    const advice = isNested
      ? '; inside [ ] and { } a text with square or curly brackets needs double quotes, or a line of its own'
      : opener
        ? `; YAML gives a leading ${opener} a meaning, so ${QUOTE_IT}`
        : '';
    const cause = message.split('\n')[0].slice(0, 120);
    this.refuse('syntax', ADVICE[code] ?? `not valid YAML or JSON: ${cause}${advice}`, offset);
  }

  /** Copies out each alias, and counts as it goes, so that no reader meets a bomb or a cycle. */
  private plain(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    const [offset] = node.range;
    if (depth > LIMITS.nesting) this.refuseNesting(offset);
    this.weight += isScalar(node) ? Math.max(1, String(node.value).length) : 1;
    if (this.weight > 2 * LIMITS.fileBytes)
      this.refuse('limit', 'the aliases make this file too large', offset);
    if (isAlias(node)) {
      const target = this.aliases.get(node) ?? this.anchors.get(node.source);
      if (!target) this.refuse('syntax', `no anchor is called ${quoted(node.source)}`, offset);
      this.aliases.set(node, target);
      return this.plain(target, depth + 1);
    }
    if (node.anchor) this.anchors.set(node.anchor, node);
    if (isSeq(node))
      return ORDERED.test(node.tag ?? '') ? this.ordered(node, depth) : this.list(node, depth);
    if (isMap(node)) return this.mapping([node], depth);
    const undecoded = this.sourceOf(node).indexOf('\uFFFD');
    if (undecoded >= 0)
      this.refuse(
        'file',
        'this character is not UTF-8: save the file as UTF-8',
        offset + undecoded,
      );
    return node.value;
  }

  private noteDigits(holder: object, key: string | number, given: ParsedNode | null): void {
    const node = (given && this.aliases.get(given)) ?? given;
    if (isScalar(node) && typeof node.value === 'number')
      keepDigits(holder, key, node.value, node.source ?? '');
  }

  private list({ items }: YAMLSeq.Parsed, depth: number): unknown[] {
    const list = items.map((item) => this.plain(item, depth + 1));
    items.forEach((item, k) => this.noteDigits(list, k, item));
    return list;
  }

  private ordered({ items }: YAMLSeq.Parsed, depth: number): Record<string, unknown> {
    const maps = items.map((item) =>
      isMap(item) ? item : this.refuse('syntax', 'expected "name: value"', item.range[0]),
    );
    return this.mapping(maps as YAMLMap.Parsed[], depth);
  }

  private mapping(maps: readonly YAMLMap.Parsed[], depth: number): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    for (const map of maps) {
      for (const entry of map.items) {
        const key = keyOf(entry);
        const [offset] = (entry.key ?? map).range;
        this.plain(entry.key, depth);
        if (map.flow && !entry.value) this.refuseBareKey(key, offset, map.range[0]);
        if (entries.has(key))
          this.refuse('syntax', `the key ${quoted(key)} is given twice`, offset);
        entries.set(key, this.plain(entry.value, depth + 1));
      }
    }
    const mapping = Object.fromEntries(entries);
    for (const entry of maps.flatMap(({ items }) => items))
      this.noteDigits(mapping, keyOf(entry), entry.value);
    return mapping;
  }

  /** YAML reads `{eps: 0,01}` as eps = 0 and a key "01" with no value. */
  private refuseBareKey(key: string, offset: number, start: number): never {
    const isSplit = /[()]/.test(key) || openBrackets(this.source.slice(start, offset)) > 0;
    const whole = /(-?\d+),$/.exec(this.source.slice(Math.max(0, offset - 20), offset))?.[1];
    if (whole && !isSplit && /^\d/.test(key))
      this.refuse('syntax', commaAdvice(whole, key), offset - 1);
    const advice = isSplit
      ? `inside { } a comma ends a value, so ${QUOTE_IT}`
      : 'write "name: value", with a space after the colon';
    this.refuse('syntax', `${quoted(key)} has no value; ${advice}`, offset);
  }
}
