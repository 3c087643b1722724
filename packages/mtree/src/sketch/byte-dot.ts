/** The dot product of two byte arrays in WebAssembly SIMD, where the platform allows it. */
import { DOT_MODULE } from '../generated/dot-module.ts';

/** Each array has half of the module's memory. At this length, 255 * 255 for every byte still fits 31 bits. */
export const LONGEST_DOT = 32_768;
/** Lengths must be multiples of this. */
export const DOT_STEP = 16;

/** The first argument is only copied in when it differs from the last one, so it must never change. */
export type ByteDot = (steady: Uint8Array, other: Uint8Array) => number;

/** The little that is used of an API whose types come only with those of the DOM. */
interface WebAssemblyApi {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: { memory: { buffer: ArrayBuffer }; dot: (length: number) => number };
  };
}

/** Undefined without WebAssembly or SIMD, or on a page whose security policy forbids compiling. */
export function compileByteDot(): ByteDot | undefined {
  try {
    const { Module, Instance } = (globalThis as unknown as { WebAssembly: WebAssemblyApi }).WebAssembly;
    const { memory, dot } = new Instance(new Module(new Uint8Array(DOT_MODULE))).exports;
    const bytes = new Uint8Array(memory.buffer);
    let loaded: Uint8Array | undefined;
    return (steady, other) => {
      if (steady !== loaded) bytes.set((loaded = steady));
      bytes.set(other, LONGEST_DOT);
      return dot(other.length);
    };
  } catch {
    return undefined;
  }
}
