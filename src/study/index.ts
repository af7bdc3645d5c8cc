export type { GeneralStudyOptions, StudyOptions } from './plan/options.js';
export type { Study, StudyRow } from './result.js';
export { study } from './run.js';
