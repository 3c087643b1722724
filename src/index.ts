export * from '@hinterland/artree';
export * from '@hinterland/core';
export * from '@hinterland/mtree';
export * from '@hinterland/multistep';
export * from '@hinterland/rknn';
export { fromBytes, type OpenOptions, type StoredTree } from './open.ts';
