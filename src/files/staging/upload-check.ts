import { createHash } from 'node:crypto';
import { AppError } from '../../common/errors';
import { JpegStructure, type JpegVerdict } from '../../jpeg/structure';

/** Of a larger file that is not a JPEG, a home holds only a placeholder. */
export const SMALL_FILE_BYTES = 64 * 1024;

const START_MARKER = Buffer.of(0xff, 0xd8);
const END_MARKER = Buffer.of(0xff, 0xd9);
/** A start marker with the first segment's, too long to turn up by chance in a maker's trailer. */
const IMAGE_START = /\xff\xd8\xff[\xdb\xe0-\xef]/;
/** Picture data has none until its end, and other data has one every few hundred bytes. */
const MARKER = /\xff[^\0\xd0-\xd7\xff]/;
const LEAST_PICTURE_DATA = 1024;

/** A whole JPEG, already synced to disk inside the data folder. */
export interface StagedPicture {
  path: string;
  size: number;
  sha256: string;
  /** Of the main image's data alone, so it survives a change of metadata. */
  imageDigest: string;
}

/** Why some bytes are no picture. More bytes can mend `cut` and `interrupted`. */
export class UploadRefusal extends AppError {
  constructor(
    readonly kind: 'empty' | 'not_jpeg' | 'corrupt' | 'cut' | 'interrupted' | 'spliced',
    message: string,
  ) {
    super('invalid', message);
  }
}

export function interruption(size: number, cause?: string): UploadRefusal {
  const words = `The transfer broke off after ${size} bytes`;
  return new UploadRefusal('interrupted', cause ? `${words}: ${cause}` : words);
}

/** What the bytes so far amount to. */
export interface Interim {
  /** It is not a JPEG, and over `SMALL_FILE_BYTES`. */
  isLargeOther: boolean;
  reachedEnd: boolean;
}

export interface Findings extends Interim {
  size: number;
  verdict: JpegVerdict;
  /** As `JpegStructure` gives it. */
  trailerAt: number | undefined;
  sha256: string;
  endsInsideImage: boolean;
  isSpliced: boolean;
}

export function outcomeOf(
  { size, verdict, sha256, isSpliced }: Findings,
  path: string,
): StagedPicture | UploadRefusal {
  if (size === 0) return new UploadRefusal('empty', 'The file is empty');
  if (isSpliced) {
    return new UploadRefusal(
      'spliced',
      'That name held a different picture, which cannot be resumed',
    );
  }
  switch (verdict.kind) {
    case 'whole':
      return { path, size, sha256, imageDigest: verdict.imageDigest };
    case 'cut':
      return new UploadRefusal('cut', `The JPEG is cut short: no end marker in its ${size} bytes`);
    case 'corrupt':
      return new UploadRefusal('corrupt', `The JPEG is corrupt: ${verdict.fault}`);
    case 'not_jpeg':
      return new UploadRefusal('not_jpeg', 'The content is not a JPEG');
  }
}

/** The structure check and both hashes, in one pass. */
export class UploadCheck {
  private size = 0;
  /** Whether a further image has begun after the last end marker. */
  private endsInsideImage = false;
  private readonly structure = new JpegStructure();
  private readonly hash = createHash('sha256');
  /** Enough to find a marker that spans two chunks. */
  private lastBytes = Buffer.alloc(0);
  /** Apart from the zeros that some cameras pad with. */
  private endsWithEndMarker = false;
  /** The first bytes, other than zeros, that a resume added to a file that looked finished. */
  private addedToFinished: Buffer | undefined;
  /** Where a resume went on after a whole image with no other begun, until the first marker after it. */
  private resumedInTrailerAt: number | undefined;
  private hasForeignEnd = false;

  get interim(): Interim {
    const { kind } = this.structure.verdict;
    const isLargeOther = this.size > SMALL_FILE_BYTES && kind === 'not_jpeg';
    return { isLargeOther, reachedEnd: kind === 'whole' || this.structure.trailerAt !== undefined };
  }

  push(chunk: Buffer): void {
    this.size += chunk.length;
    this.structure.push(chunk);
    if (!this.interim.isLargeOther) this.hash.update(chunk);
    if (this.structure.verdict.kind === 'whole') this.watchTail(chunk);
    this.lastBytes = Buffer.concat([this.lastBytes, chunk.subarray(-3)]).subarray(-3);
  }

  /** Marks the place where the stored part ends and the newly sent part begins. */
  resumeHere(): void {
    if (this.endsWithEndMarker) this.addedToFinished = Buffer.alloc(0);
    if (this.interim.reachedEnd && !this.endsInsideImage) this.resumedInTrailerAt = this.size;
  }

  /** Call once, after the last chunk. */
  finish(): Findings {
    const { size, interim, endsInsideImage, isSpliced } = this;
    const { trailerAt } = this.structure;
    const verdict = this.structure.finish();
    return {
      ...interim,
      size,
      verdict,
      trailerAt,
      sha256: this.hash.digest('hex'),
      endsInsideImage,
      isSpliced,
    };
  }

  /**
   * A client that always resumes takes yesterday's smaller DSC_0001.JPG for the start of today's,
   * and sends only the tail. That would pass as the old picture with a trailer, and lose the new.
   */
  private get isSpliced(): boolean {
    if (this.hasForeignEnd) return true;
    const added = this.addedToFinished;
    if (!added?.length) return false;
    return this.endsWithEndMarker && !added.equals(START_MARKER);
  }

  private watchTail(chunk: Buffer): void {
    const recent = Buffer.concat([this.lastBytes, chunk]);
    if (this.resumedInTrailerAt !== undefined) {
      const marker = MARKER.exec(recent.toString('latin1', this.lastBytes.length - 1));
      const added = this.size - chunk.length + (marker?.index ?? 0) - this.resumedInTrailerAt;
      this.hasForeignEnd = marker?.[0] === '\xff\xd9' && added >= LEAST_PICTURE_DATA;
      if (marker) this.resumedInTrailerAt = undefined;
    }
    const endAt = recent.lastIndexOf(END_MARKER);
    if (endAt >= 0) this.endsInsideImage = false;
    this.endsInsideImage ||= IMAGE_START.test(recent.toString('latin1', endAt + 1));

    const last = chunk.findLastIndex((byte) => byte !== 0);
    if (last >= 0) {
      this.endsWithEndMarker =
        (chunk[last - 1] ?? this.lastBytes.at(-1)) === END_MARKER[0] &&
        chunk[last] === END_MARKER[1];
    }
    const added = this.addedToFinished;
    if (added && added.length < START_MARKER.length) {
      const from = added.length > 0 ? 0 : chunk.findIndex((byte) => byte !== 0);
      const more =
        from < 0
          ? Buffer.alloc(0)
          : chunk.subarray(from, from + START_MARKER.length - added.length);
      this.addedToFinished = Buffer.concat([added, more]);
    }
  }
}
