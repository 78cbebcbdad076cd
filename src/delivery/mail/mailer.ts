import { createTransport, type SendMailOptions } from 'nodemailer';
import { isRecord } from '../../common/inputs';
import { DeliveryError } from '../types';
import { failure, failureMessage, networkFault, quote } from '../wording';

export interface SmtpSettings {
  url: string;
  from: string;
}

export type Mail = Pick<SendMailOptions, 'subject' | 'text' | 'messageId' | 'attachments'> & {
  to: string;
};

export const NO_MAIL_SERVER =
  'needs a mail server: an admin must set IMAGEBUNDLE_SMTP_URL and IMAGEBUNDLE_MAIL_FROM, and restart';

/** The server answered, and did not take the mail for any address. */
export class MailRefused extends DeliveryError {
  constructor(
    readonly words: string,
    isPassing: boolean,
    readonly isTooLarge: boolean,
  ) {
    super('transfer', failureMessage('transfer', words), isPassing);
  }
}

const CONNECT_MS = 15_000;

/** Sends through the operator's SMTP server. Its methods reject with a DeliveryError. */
export class Mailer {
  constructor(private readonly settings: SmtpSettings | undefined) {}

  get isSetUp(): boolean {
    return this.settings !== undefined;
  }

  /** Gives the addresses that were refused while others were not. With `size`, a server can refuse before the data. */
  send(
    mail: Mail,
    { size, silenceMs = CONNECT_MS }: { size?: number; silenceMs?: number } = {},
  ): Promise<string[]> {
    return this.#using(silenceMs, async (transport, from) => {
      const envelope = { from, to: mail.to, size };
      const { rejected } = await transport.sendMail({ ...mail, from, envelope });
      return rejected.map(String);
    });
  }

  async logIn(): Promise<void> {
    await this.#using(CONNECT_MS, (transport) => transport.verify());
  }

  async #using<Result>(
    silenceMs: number,
    use: (transport: ReturnType<typeof transportTo>, from: string) => Promise<Result>,
  ): Promise<Result> {
    if (!this.settings) throw failure('connect', `mail ${NO_MAIL_SERVER}`, true);
    const { url, from } = this.settings;
    const transport = transportTo(url, silenceMs);
    try {
      return await use(transport, from);
    } catch (error) {
      const { code, responseCode } = isRecord(error) ? error : {};
      const words = quote(networkFault(error), decodeURIComponent(new URL(url).password));
      // Only the operator can mend it, with a restart, so what waits is kept.
      if (code === 'EAUTH' || responseCode === 530)
        throw failure('login', `the mail server of IMAGEBUNDLE_SMTP_URL: ${words}`, true);
      const isRefusal = (code === 'EENVELOPE' || code === 'EMESSAGE') && responseCode !== 421;
      if (!isRefusal) throw failure('connect', `the mail server: ${words}`, true);
      const isTooLarge =
        /larger than allowed|too (large|big|much)|size (limit|exceeds)|message size|5\.3\.4/i.test(
          words,
        );
      throw new MailRefused(words, Number(responseCode) < 500 && !isTooLarge, isTooLarge);
    } finally {
      transport.close();
    }
  }
}

function transportTo(url: string, silenceMs: number) {
  const patience = {
    connectionTimeout: CONNECT_MS,
    greetingTimeout: CONNECT_MS,
    socketTimeout: silenceMs,
  };
  return createTransport({ url, ...patience, disableFileAccess: true, disableUrlAccess: true });
}
