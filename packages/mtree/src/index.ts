export { MTree, type MTreeOptions } from './mtree.ts';
