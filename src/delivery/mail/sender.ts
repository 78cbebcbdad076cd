import { Readable } from 'node:stream';
import { onAbort, untilAborted } from '../../common/abort';
import { bytesOf, sizeOf } from '../../common/content-file';
import { messageOf } from '../../common/errors';
import { checkRemoteName } from '../checks';
import { DeliveryError, type Sender, type TargetOf } from '../types';
import { failure, failureMessage } from '../wording';
import { MailRefused, type Mailer } from './mailer';

/** A server may scan a mail for a long time before it answers. */
const SILENCE_MS = 300_000;
/** Base64, with its line ends. */
const GROWTH = (4 / 3) * (78 / 76);
const HEADERS_BYTES = 1000;

/** One message a picture, with its caption as the text. */
export function mailSender(mailer: Mailer): Sender<TargetOf<'mail'>> {
  return {
    async send({ to }, { content, remoteName, words, onNoReturn }, signal) {
      checkRemoteName(remoteName);
      // With no text at all the picture would be the mail's body, and not an attachment.
      const text = words?.caption || '\n';
      const size = Math.round((await sizeOf(content)) * GROWTH) + text.length + HEADERS_BYTES;
      const progress: { isOut?: true; onFailure?: (wasRefused: boolean) => void } = {};
      async function* bytes(): AsyncGenerator<Buffer> {
        yield* bytesOf(content);
        signal.throwIfAborted();
        [progress.isOut, progress.onFailure] = [true, onNoReturn?.(remoteName)];
      }
      const file = Readable.from(bytes(), { objectMode: false }).on('error', () => undefined);
      const mail = {
        to,
        subject: words?.subject ?? remoteName,
        text,
        attachments: [{ filename: remoteName, content: file, contentType: 'image/jpeg' }],
      };
      let refused: string[];
      try {
        // A mail whose data never ends is not delivered.
        const cut = () => file.destroy(new Error('The transfer was cut'));
        refused = await onAbort(signal, cut, () =>
          untilAborted(mailer.send(mail, { size, silenceMs: SILENCE_MS }), signal),
        );
      } catch (error) {
        progress.onFailure?.(error instanceof MailRefused);
        signal.throwIfAborted();
        if (error instanceof MailRefused)
          throw error.isTooLarge ? tooLarge(size, error.words) : error;
        if (!progress.isOut) throw error;
        throw new DeliveryError(
          'transfer',
          failureMessage(
            'transfer',
            `the mail server did not say that it has the mail (${messageOf(error)})`,
          ),
          true,
          'unconfirmed',
        );
      } finally {
        file.destroy();
      }
      if (refused.length === 0) return { remotePath: remoteName };
      progress.onFailure?.(false);
      throw failure(
        'transfer',
        `the mail server refused ${refused.join(', ')}. The other addresses have the picture, and a retry sends it to all`,
        false,
      );
    },

    test: ({ to }) =>
      mailer.logIn().then(
        () => ({
          success: true,
          message: `Logged in to the mail server. Nothing was sent to ${to}`,
        }),
        (error: unknown) => ({ success: false, message: messageOf(error) }),
      ),
  };
}

function tooLarge(size: number, words: string): DeliveryError {
  const limit = Number(/larger than allowed (\d+)/.exec(words)?.[1]);
  const fitting = limit ? (limit / GROWTH) * 0.95 : Math.min(size / GROWTH / 2, 7_000_000);
  const megabytes = (bytes: number) => `${Number((bytes / 1e6).toPrecision(3))} MB`;
  const said = limit
    ? `the mail server takes ${megabytes(limit)}`
    : `the mail server says: ${words}`;
  const step = 10 ** (Math.floor(Math.log10(fitting)) - 1);
  const suggested = Math.floor(fitting / step) * step;
  const advice = `Give the destination a size of at most ${megabytes(suggested)} (image.max_bytes ${suggested}), and retry`;
  return failure(
    'transfer',
    `the mail is too large at ${megabytes(size)}; ${said}. ${advice}`,
    false,
  );
}
