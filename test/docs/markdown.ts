import { readdirSync } from 'node:fs';

export const PAGES = [
  ...readdirSync('.'),
  ...readdirSync('docs').map((name) => `docs/${name}`),
].filter((path) => path.endsWith('.md'));

const FENCED = /^```(\w*)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```$)?/gm;

/** The fenced blocks. A `text` block right after another is what that one prints. */
export const blocksOf = (markdown: string) =>
  [...markdown.matchAll(FENCED)].map(([, language, code, output]) => ({ language, code, output }));

export const proseOf = (markdown: string) => markdown.replace(FENCED, '');

/** The layerfit command lines of a shell block. A line may end in `> FILE` and `# exit 2`. */
export function commandsOf(code: string) {
  return code
    .replaceAll('\\\n', ' ')
    .split(/\n| && /)
    .map((line) => line.replace(/^npm ci && (npm run generate && )?/, ''))
    .map((line) => line.replace(/^npm run generate -- /, 'layerfit generate '))
    .filter((line) => /^(npx )?layerfit /.test(line))
    .map((line) => {
      const [command, comment = ''] = line.split(/\s+# /);
      const typed = command.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g)!;
      // A shell would give these a meaning, so the reader would not get what this test gets.
      if (/[|&;<()$]/.test(command.replace(/'[^']*'|"[^"]*"/g, '')))
        throw new Error(`quote the special characters in: ${line}`);
      const words = typed.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
      const redirect = typed.at(-2) === '>' ? words.splice(-2)[1] : undefined;
      const status = Number(/exit (\d)/.exec(comment)?.[1] ?? 0);
      return { line, args: words.slice(words.indexOf('layerfit') + 1), redirect, status };
    });
}

/** Shown output as a pattern. `...` stands for any lines, or for the rest of a line. */
export function outputPattern(shown: string): RegExp {
  const lines = shown.trimEnd().split('\n');
  const patterns = lines.map((line) =>
    line.trim() === '...'
      ? '(?:.*\n)*?'
      : `${line.replace(/[^\w ]/g, '\\$&').replace(/(\\\.){3}$/, '.*')} *\n`,
  );
  return new RegExp(`^${patterns.join('')}$`);
}
