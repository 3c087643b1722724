/** What the umbrella package needs and users do not. Nothing here is a stable API. */
export { precomputationNamed } from './precompute/revive.ts';
