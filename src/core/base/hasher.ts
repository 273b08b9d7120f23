// A fast 64-bit fingerprint of numbers and bytes, for telling whether two runs are the same.
// It is not cryptographic.

const scratch = new DataView(new ArrayBuffer(8));

export class Hasher {
  private a = 0x6a09e667;
  private b = 0x3c6ef372;

  private word(word: number): void {
    const a = Math.imul(this.a ^ word, 0x9e3779b1);
    const b = Math.imul(this.b + a, 0x85ebca6b);
    this.b = b ^ (b >>> 15);
    this.a = ((a << 13) | (a >>> 19)) ^ this.b;
  }

  number(value: number): void {
    scratch.setFloat64(0, value + 0); // adding zero turns −0 into 0
    this.word(scratch.getInt32(0));
    this.word(scratch.getInt32(4));
  }

  numbers(values: Iterable<number>): void {
    for (const value of values) this.number(value);
  }

  bytes(bytes: Uint8Array, start: number = 0, end: number = bytes.length): void {
    for (let i = start; i < end; i++) this.word(bytes[i]);
  }

  hex(): string {
    return [this.a, this.b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }
}
