import { Command } from 'commander';
import { examples, formatFlag } from '../flags.js';
import { loadDerivation } from '../load-scheme.js';
import { print } from '../output.js';

const FORMATS = ['text', 'markdown', 'latex', 'json'] as const;

interface ExplainFlags {
  format: (typeof FORMATS)[number];
  fragment?: boolean;
}

async function explain(idOrFile: string, { format, fragment }: ExplainFlags): Promise<void> {
  const derivation = await loadDerivation(idOrFile);
  const { explanation, explanationData, WRITERS } = await import('../../report/explain/index.js');
  await print(
    format === 'json'
      ? JSON.stringify(explanationData(derivation), null, 2)
      : WRITERS[format](explanation(derivation), fragment),
  );
}

export const explainCommand = (): Command =>
  examples(
    new Command('explain')
      .summary("show a scheme's derivation")
      .description(
        'Derive a scheme and show each step, from its premises to its row, truncation error and order.',
      )
      .argument('<id|file>', 'a built-in scheme, or a scheme file')
      .addOption(formatFlag(FORMATS))
      .option('--fragment', 'with --format latex: leave out the preamble, for \\input')
      .action(explain),
    'layerfit explain ilin',
    'layerfit explain my-scheme.yaml --format latex > derivation.tex',
  );
