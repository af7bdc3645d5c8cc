export type { StudyOptions } from './options.js';
export type { Study, StudyRow } from './result.js';
export { study } from './run.js';
