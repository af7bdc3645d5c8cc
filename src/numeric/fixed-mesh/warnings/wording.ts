export const ADAPTIVE_SOLVER = 'the adaptive solver (name no scheme)';
