import { readdirSync } from 'node:fs';
import { Document } from './document.js';
import { displayName, readText } from './text.js';

/**
 * Runs `work` on the data in a YAML or JSON file, or in standard input for `-`. A failure with a
 * `place.path` gains its file, line and column, also where `work` returns a promise.
 */
export function withDocument<T>(path: string, work: (value: unknown) => T): T {
  const document = new Document(displayName(path), readText(path));
  const relocate = (error: unknown): never => {
    throw document.locate(error);
  };
  try {
    const result = work(document.value);
    return result instanceof Promise ? (result.catch(relocate) as T) : result;
  } catch (error) {
    return relocate(error);
  }
}

/** The names of a folder's YAML files, without that ending, in order. */
export const documentsIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();
