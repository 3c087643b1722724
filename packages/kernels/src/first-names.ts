/** The kernels under the names that they were released with. */
import type { Kernels, Machine } from './kernels.ts';
import { newMachine } from './machine.ts';

interface SiftingKernels {
  siftVectors: Kernels['boundVectors'];
  siftGaps: Kernels['boundGaps'];
  siftVectorTile: Kernels['boundVectorTile'];
  siftBits: Kernels['boundBits'];
}

let shared: Machine | undefined;

/** A machine with at least so many bytes. It takes the place of any earlier one. */
export function machineWith(bytes: number): Machine & { readonly kernels: SiftingKernels } {
  shared = shared?.grown(bytes) ?? newMachine(bytes);
  const { kernels } = shared;
  const bound = <Name extends keyof Kernels>(name: Name): Kernels[Name] =>
    kernels[name].bind(kernels) as Kernels[Name];
  return {
    ...shared,
    kernels: {
      boundVectors: bound('boundVectors'),
      boundGaps: bound('boundGaps'),
      boundVectorTile: bound('boundVectorTile'),
      boundBits: bound('boundBits'),
      filterPrefixes: bound('filterPrefixes'),
      boundPairs: bound('boundPairs'),
      kthLeastOfGroups: bound('kthLeastOfGroups'),
      multiply: bound('multiply'),
      siftVectors: bound('boundVectors'),
      siftGaps: bound('boundGaps'),
      siftVectorTile: bound('boundVectorTile'),
      siftBits: bound('boundBits'),
    },
  };
}
