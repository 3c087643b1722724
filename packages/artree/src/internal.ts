/** What sibling packages and the benchmarks need and users do not. Nothing here is a stable API. */
export { BoxNode } from './box-node.ts';
