export { ARTree, type ARTreeOptions } from './artree.ts';
