/** Formats generated files, and type-checks them together before any is written. */
import { format } from 'prettier';
import { Project, ts } from 'ts-morph';
import { LayerfitError } from '../errors.js';
import { MARK, type Files } from './generated-mark.js';

export const newProject = (): Project =>
  new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      lib: ['lib.es2023.d.ts'],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      types: [],
      strict: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      skipLibCheck: true,
    },
  });

function typeCheck(files: Files): void {
  const project = newProject();
  for (const [path, text] of files) project.createSourceFile(path, text);
  const faults = project.getPreEmitDiagnostics();
  if (!faults.length) return;
  const [fault] = faults;
  const message = ts.flattenDiagnosticMessageText(fault.compilerObject.messageText, ' ');
  throw new LayerfitError(
    'algebra-check',
    `the generated ${fault.getSourceFile()?.getBaseName() ?? 'code'} fails its type check at line ${fault.getLineNumber()}, so nothing was written: ${message}`,
  );
}

const marked = (text: string): string =>
  text.startsWith(MARK) ? text : `${MARK}; do not edit.\n${text}`;

/** `copies` are source files of the package, which need no formatting. */
export async function finishFiles(
  files: Files,
  copies: Files = new Map(),
): Promise<Map<string, string>> {
  const finished = new Map<string, string>();
  for (const [path, text] of files)
    finished.set(
      path,
      await format(marked(text), { parser: 'typescript', singleQuote: true, printWidth: 100 }),
    );
  for (const [path, text] of copies) finished.set(path, marked(text));
  typeCheck(finished);
  return finished;
}
