// The part of unbzip2-stream that needs nothing of Node. It comes without types.

declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives so many bits. Null moves on to the next whole byte. */
  type Bits = (count: number | null) => number;

  const bzip2: {
    /** The size of the stream's blocks, in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block. It gives the stream's checksum so far, or null at the stream's end. */
    decompress(
      bits: Bits,
      onByte: (byte: number) => void,
      work: Int32Array,
      blockBytes: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
