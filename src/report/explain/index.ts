export { WRITERS } from '../../document/index.js';
export { explanation } from './document.js';
export { explanationData } from './json.js';
