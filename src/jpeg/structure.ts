import { ImageDigest } from './image-digest';
import { samsungTrailerBytes, TRAILER_TAIL_BYTES } from './samsung-trailer';

export type JpegVerdict =
  | { kind: 'whole'; imageDigest: string }
  | { kind: 'not_jpeg' | 'cut' }
  | { kind: 'corrupt'; fault: string };

const PREFIX = 0xff;
const STUFFING = 0x00;
const TEMPORARY = 0x01;
const START_OF_IMAGE = 0xd8;
const END_OF_IMAGE = 0xd9;
const START_OF_SCAN = 0xda;
const COMMENT = 0xfe;
const SIGNATURE = [PREFIX, START_OF_IMAGE, PREFIX];

const isRestart = (code: number): boolean => code >= 0xd0 && code <= 0xd7;
const isMetadata = (code: number): boolean => (code >= 0xe0 && code <= 0xef) || code === COMMENT;
const isFrame = (code: number): boolean =>
  code >= 0xc0 && code <= 0xcf && code !== 0xc4 && code !== 0xc8 && code !== 0xcc;
const continuesScan = (code: number): boolean => code === STUFFING || isRestart(code);

type Place = 'signature' | 'gap' | 'marker' | 'length_high' | 'length_low' | 'segment' | 'scan';

/**
 * Follows a JPEG's markers, chunk by chunk, to the end of its main image. Segments are stepped
 * over by their length, so a thumbnail's end marker is never seen. Like libjpeg it lets stray
 * bytes between segments and fill bytes before a marker pass. Pixels are not decoded.
 */
export class JpegStructure {
  /** Takes tables, frame and scans, and leaves out APPn, comments and the trailer. */
  private readonly imageHash = new ImageDigest();
  private settled: JpegVerdict | undefined;
  private place: Place = 'signature';
  private position = 0;
  private marker = 0;
  private remaining = 0;
  private hasFrame = false;
  private size = 0;
  private tail = Buffer.alloc(0);
  private scanAt = Infinity;

  /** What the bytes so far amount to. Only `cut` can still change. */
  get verdict(): JpegVerdict {
    return this.settled ?? { kind: 'cut' };
  }

  /** Where a maker's whole trailer begins that stands in place of the end marker, as in Samsung's panoramas. */
  get trailerAt(): number | undefined {
    const start = this.size - (samsungTrailerBytes(this.tail) ?? NaN);
    return this.verdict.kind !== 'whole' && start > this.scanAt && start <= this.position
      ? start
      : undefined;
  }

  /** The verdict on a file that ends here. Call it once. */
  finish(): JpegVerdict {
    if (this.trailerAt === undefined) return this.verdict;
    return { kind: 'whole', imageDigest: this.imageHash.finish() };
  }

  push(chunk: Buffer): void {
    this.size += chunk.length;
    const last = Buffer.concat([this.tail, chunk.subarray(-TRAILER_TAIL_BYTES)]);
    this.tail = last.subarray(-TRAILER_TAIL_BYTES);
    let at = 0;
    while (at < chunk.length && !this.settled) {
      const next = this.step(chunk, at);
      this.position += next - at;
      at = next;
    }
  }

  /** Consumes at least one byte, and returns the offset of the next. */
  private step(chunk: Buffer, at: number): number {
    const byte = chunk.readUInt8(at);
    switch (this.place) {
      case 'scan':
        return this.crossScan(chunk, at);
      case 'segment':
        return this.crossSegment(chunk, at);
      case 'gap':
        return this.crossGap(chunk, at);
      case 'signature':
        if (byte !== SIGNATURE[this.position]) this.settled = { kind: 'not_jpeg' };
        else if (this.position === SIGNATURE.length - 1) this.place = 'marker';
        break;
      case 'marker':
        if (byte !== PREFIX) this.readMarker(byte);
        break;
      case 'length_high':
        this.remaining = byte << 8;
        this.place = 'length_low';
        break;
      case 'length_low':
        this.beginSegment(this.remaining | byte);
    }
    return at + 1;
  }

  private crossGap(chunk: Buffer, at: number): number {
    const prefix = chunk.indexOf(PREFIX, at);
    if (prefix < 0) return chunk.length;
    this.place = 'marker';
    return prefix + 1;
  }

  private crossScan(chunk: Buffer, at: number): number {
    let prefix = chunk.indexOf(PREFIX, at);
    while (prefix >= 0 && continuesScan(chunk[prefix + 1] ?? PREFIX)) {
      prefix = chunk.indexOf(PREFIX, prefix + 2);
    }
    this.imageHash.update(chunk.subarray(at, prefix < 0 ? chunk.length : prefix));
    if (prefix < 0) return chunk.length;
    this.place = 'marker';
    return prefix + 1;
  }

  private crossSegment(chunk: Buffer, at: number): number {
    const end = Math.min(chunk.length, at + this.remaining);
    if (!isMetadata(this.marker)) this.imageHash.update(chunk.subarray(at, end));
    this.remaining -= end - at;
    if (this.remaining === 0) this.place = this.marker === START_OF_SCAN ? 'scan' : 'gap';
    return end;
  }

  private readMarker(code: number): void {
    if (continuesScan(code) || code === TEMPORARY) {
      const inScan = this.marker === START_OF_SCAN;
      if (inScan) this.imageHash.update(Buffer.of(PREFIX, code));
      this.place = inScan ? 'scan' : 'gap';
    } else if (code === END_OF_IMAGE) {
      if (this.scanAt < Infinity)
        this.settled = { kind: 'whole', imageDigest: this.imageHash.finish() };
      else this.fail('an end marker before any picture data');
    } else if (code === START_OF_IMAGE) {
      this.fail('a second picture starts inside the first');
    } else if (code < 0xc0) {
      this.fail(`the unknown marker FF${code.toString(16).padStart(2, '0').toUpperCase()}`);
    } else {
      this.marker = code;
      this.place = 'length_high';
    }
  }

  /** `length` counts its own two bytes. */
  private beginSegment(length: number): void {
    const fault = this.faultOfSegment(length);
    if (fault) {
      this.fail(fault);
      return;
    }
    this.hasFrame ||= isFrame(this.marker);
    if (this.marker === START_OF_SCAN) this.scanAt = Math.min(this.scanAt, this.position);
    if (!isMetadata(this.marker)) this.imageHash.update(Buffer.of(PREFIX, this.marker));
    this.remaining = length - 2;
    this.place = this.remaining > 0 ? 'segment' : 'gap';
  }

  private faultOfSegment(length: number): string | undefined {
    if (isFrame(this.marker)) {
      if (this.hasFrame) return 'a second frame header';
      // Eight bytes, and three for each colour component.
      if (length < 11 || (length - 8) % 3 !== 0) return 'a frame header of impossible length';
    } else if (this.marker === START_OF_SCAN) {
      if (!this.hasFrame) return 'picture data before the frame header';
      // Six bytes, and two for each of up to four components.
      if (length < 8 || length > 14 || length % 2 !== 0)
        return 'a scan header of impossible length';
    } else if (length < 2 && !isMetadata(this.marker)) {
      return 'a table of impossible length';
    }
    return undefined;
  }

  private fail(fault: string): void {
    this.settled = { kind: 'corrupt', fault: `${fault}, at byte ${this.position}` };
  }
}
