import type { Readable } from 'node:stream';
import { isMemoName } from '../domain/memos/memo';
import type { Staged } from '../files/staging/staging';
import { interruption, UploadRefusal, type StagedPicture } from '../files/staging/upload-check';
import { tidyUp, type IngestContext } from './context';
import { rethrowServerSide } from './failures';
import type { Home } from './home';
import type { Claim } from './name-claims';
import { writePlaceholder, zeros, type Snapshot } from './snapshot';
import type { UploadLog } from './upload-log';

export interface Upload {
  path: string;
  /** How many bytes of the file already there come first. */
  resumeAt: number | 'end';
  /** Called only once nothing speaks against the upload. */
  openSource(): Promise<Readable>;
  /** Throws if the protocol can tell that the bytes were altered on the way. */
  checkIntact(): void;
  /** Whether the protocol can tell that the source was cut, although it seemed to end. */
  brokeOff(staged: Staged): boolean;
  /** Why the transfer was cut, if it was cut on our side. */
  whyCut(): string | undefined;
}

export interface Received {
  /** For the client. */
  words: string;
  /** A picture under another name, which a rename may make a job of. The caller discards it. */
  waiting?: { picture: StagedPicture; keptId: string | undefined };
}

/** One upload, from its first byte to its job or its entry in the log, and what the home then shows. */
export class Reception {
  #keepsFile = false;

  constructor(
    private readonly context: IngestContext,
    private readonly log: UploadLog,
    private readonly home: Home,
    private readonly claim: Claim,
    private readonly upload: Upload,
  ) {}

  /** `bundleId` is given for a JPEG name. */
  async run(bundleId: number | undefined, earlier: Snapshot, resumeAt: number): Promise<Received> {
    const { context, upload, claim } = this;
    const staged = await this.#receive(bundleId === undefined, earlier, resumeAt);
    try {
      if (!isRefusal(staged, 'not_jpeg')) upload.checkIntact();
      if (bundleId !== undefined) return await this.#settleJpegName(staged, bundleId);
      const continuedId = resumeAt === earlier.size ? earlier.keptId : undefined;
      return await this.#settleOtherName(staged, continuedId);
    } catch (error) {
      await this.log.refused(upload.path, error, staged.size);
      throw error;
    } finally {
      await context.claims.end(claim, () => Promise.resolve());
      await tidyUp(context, context.staging.discard(staged.path));
    }
  }

  async #receive(isOtherName: boolean, earlier: Snapshot, resumeAt: number): Promise<Staged> {
    const { context, upload, claim } = this;
    const start = resumeAt > 0 ? await earlier.read(0, resumeAt) : undefined;
    const isWanted = context.keepsOtherFiles || isMemoName(upload.path);
    this.#keepsFile = isOtherName && isWanted && (resumeAt === 0 || !!start);
    const staged = await context.staging
      .receive(await upload.openSource(), {
        earlier: resumeAt > 0 ? (start ?? zeros(resumeAt)) : undefined,
        keepsOther: this.#keepsFile,
        // Or, after a failure, the client would resume onto an older picture of the same name.
        onBegin: (progress) =>
          context.claims.take(claim, progress, async () => {
            if (resumeAt === 0) await this.home.remove(upload.path);
          }),
      })
      .catch(rethrowServerSide);
    // A dead link may end as if in good order, once something on the way gives it up.
    const isCut = upload.brokeOff(staged) || (claim.isDisplaced && staged.endsInsideImage);
    if (!isCut && !isRefusal(staged, 'interrupted')) return staged;
    return { ...staged, outcome: interruption(staged.size, upload.whyCut()) };
  }

  async #settleJpegName(staged: Staged, bundleId: number): Promise<Received> {
    const { outcome } = staged;
    if (!(outcome instanceof UploadRefusal)) {
      if (this.#isOvertaken(outcome))
        return this.#ignore(staged, 'a later upload of this picture has taken its place');
      this.context.claims.announce(this.claim.location, outcome, this.claim);
      const words = await this.log.accept(this.upload.path, bundleId, outcome);
      // The job exists, so nothing from here on may turn into a refusal.
      await tidyUp(this.context, this.#show(staged));
      return { words };
    }
    if (outcome.kind === 'empty') return this.#ignore(staged, 'the file is empty');
    if (outcome.kind !== 'cut' && outcome.kind !== 'interrupted') return this.#reject(outcome);
    // A client that finds a file at full size takes it as sent, so only a true part may show.
    if (!staged.reachedEnd) await this.#show(staged);
    await this.#notePart(staged, outcome);
    throw outcome;
  }

  /** `continuedId` is of a kept file that this upload has carried on from its last byte. */
  async #settleOtherName(staged: Staged, continuedId: string | undefined): Promise<Received> {
    const { context } = this;
    const { outcome, size } = staged;
    const whole = this.#keepsFile && !staged.isCutShort && size > 0 ? staged.path : undefined;
    const file = context.keepsOtherFiles ? whole : undefined;
    const keep = async (noted: Promise<string | undefined>): Promise<string | undefined> => {
      const keptId = await noted;
      await this.#show(staged, keptId);
      if (keptId && continuedId) await tidyUp(context, context.otherFiles.remove(continuedId));
      return keptId;
    };
    if (!(outcome instanceof UploadRefusal)) {
      const words = 'Ignored: a JPEG under another name, kept until it is renamed';
      const picture = { ...outcome, path: await context.staging.pin(outcome.path) };
      const keptId = await keep(this.#noteIgnored(words, size, file)).catch(
        async (error: unknown) => {
          await tidyUp(context, context.staging.discard(picture.path));
          throw error;
        },
      );
      return { words, waiting: { picture, keptId } };
    }
    if (outcome.kind === 'spliced') return this.#reject(outcome);
    if (outcome.kind === 'interrupted') {
      // The home holds a smaller part, or a picture's, by itself.
      await keep(this.#notePart(staged, outcome, staged.isLargeOther ? file : undefined));
      throw outcome;
    }
    const memo = isMemoName(this.upload.path) && !this.claim.isDisplaced ? whole : undefined;
    const what = memo ? 'not a JPEG name. Kept as a voice memo' : 'not a JPEG name';
    const words = `Ignored: ${what}${this.#whetherPart(outcome)}${this.#whyNotKept(staged)}`;
    await keep(
      this.log.note(this.upload.path, { outcome: 'ignored', reason: words, size, file, memo }),
    );
    return { words };
  }

  /** It is an older version, or lacks its trailer, and its job would pass for a correction of the later one. */
  #isOvertaken({ imageDigest, sha256 }: StagedPicture): boolean {
    const later = this.claim.laterPictures.findLast((each) => each.imageDigest === imageDigest);
    return later !== undefined && later.sha256 !== sha256;
  }

  #whetherPart({ kind }: UploadRefusal): string {
    if (kind === 'cut') return '. It is only a part of a JPEG';
    return this.claim.isDisplaced ? '. A later upload took its name, so it may be only a part' : '';
  }

  #whyNotKept({ isCutShort }: Staged): string {
    if (!this.context.keepsOtherFiles) return '';
    if (!this.#keepsFile) return '. Not kept, as the part that it resumed was gone';
    return isCutShort ? ". Not kept, as the server's disk is nearly full" : '';
  }

  async #ignore(staged: Staged, why: string): Promise<Received> {
    const words = `Ignored: ${why}`;
    await this.#show(staged);
    await this.#noteIgnored(words, staged.size);
    return { words };
  }

  async #reject(refusal: UploadRefusal): Promise<never> {
    await this.context.claims.end(this.claim, () => this.home.remove(this.upload.path));
    throw refusal;
  }

  #noteIgnored(reason: string, size: number, file?: string): Promise<string | undefined> {
    return this.log.note(this.upload.path, { outcome: 'ignored', reason, size, file });
  }

  /** A part whose name was taken over is no refusal for the desk: its client has moved on. */
  #notePart({ size }: Staged, refusal: UploadRefusal, file?: string): Promise<string | undefined> {
    const { message: reason } = this.log.markNoted(refusal);
    return this.claim.isDisplaced
      ? this.#noteIgnored(`Ignored: its name was taken over. ${reason}`, size)
      : this.log.note(this.upload.path, { outcome: 'refused', reason, size, file });
  }

  #show({ path, size, isLargeOther }: Staged, keptId?: string): Promise<void> {
    const { claims, staging } = this.context;
    return claims.end(this.claim, async () => {
      const shown = isLargeOther ? staging.newPath() : path;
      if (isLargeOther) await writePlaceholder(shown, size, keptId);
      await this.home.put(shown, this.upload.path);
    });
  }
}

function isRefusal({ outcome }: Staged, kind: UploadRefusal['kind']): boolean {
  return outcome instanceof UploadRefusal && outcome.kind === kind;
}
