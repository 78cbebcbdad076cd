const PREFIX = 0xff;
const END_OF_FILE = -1;

/** A file's bytes, one at a time. */
export class ByteReader {
  position = 0;
  #chunk: Uint8Array = new Uint8Array(0);
  #at = 0;

  constructor(private readonly chunks: Iterator<Uint8Array>) {}

  /** Negative after the last. */
  next(): number {
    while (this.#at === this.#chunk.length) {
      const step = this.chunks.next();
      if (step.done) return END_OF_FILE;
      [this.#chunk, this.#at] = [step.value, 0];
    }
    this.position++;
    return this.#chunk[this.#at++] ?? END_OF_FILE;
  }

  take(count: number): Buffer {
    return Buffer.from(Array.from({ length: count }, () => this.next()));
  }

  /** What follows a prefix and any fill bytes: a marker, or zero for the prefix as data. */
  afterPrefix(): number {
    let code = this.next();
    while (code === PREFIX) code = this.next();
    return code;
  }

  nextMarker(): number {
    for (let byte = this.next(); byte !== END_OF_FILE; byte = this.next()) {
      const code = byte === PREFIX ? this.afterPrefix() : 0;
      if (code !== 0) return code;
    }
    return END_OF_FILE;
  }
}

/** Encoders may end a scan with a byte or two that hold nothing. */
const MOST_SPARE_BITS = 23;

/** The bits of a scan, up to the marker that ends it. Past that they read as zeros. */
export class ScanBits {
  #bits = 0;
  #count = 0;
  #zerosAdded = 0;
  #marker: number | undefined;

  constructor(private readonly bytes: ByteReader) {}

  get isOverrun(): boolean {
    return this.#count < this.#zerosAdded;
  }

  peek16(): number {
    while (this.#count < 16) {
      this.#bits = (this.#bits << 8) | this.#nextByte();
      this.#count += 8;
    }
    return (this.#bits >>> (this.#count - 16)) & 0xffff;
  }

  /** At most 16. */
  skip(count: number): void {
    if (this.#count < count) this.peek16();
    this.#count -= count;
  }

  /** The marker that comes next, unless data stands before it. Some cameras pad with zeros. */
  end(): number | undefined {
    let spare = this.#count - this.#zerosAdded;
    while (this.#marker === undefined && spare <= MOST_SPARE_BITS) {
      if (this.#nextByte() !== 0) spare += 8;
    }
    return this.#marker;
  }

  #nextByte(): number {
    if (this.#marker === undefined) {
      const byte = this.bytes.next();
      if (byte !== PREFIX && byte !== END_OF_FILE) return byte;
      const code = this.bytes.afterPrefix();
      if (code === 0) return PREFIX;
      this.#marker = code;
    }
    this.#zerosAdded += 8;
    return 0;
  }
}
