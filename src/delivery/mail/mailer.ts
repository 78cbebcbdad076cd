import { createTransport, type SendMailOptions } from 'nodemailer';
import { isRecord } from '../../common/inputs';
import { failure, networkFault, quote } from '../wording';

export interface MailSettings {
  url: string;
  from: string;
}

export type Mail = Pick<SendMailOptions, 'to' | 'subject' | 'text' | 'messageId'>;

export const NO_MAIL_SERVER =
  'needs a mail server: an admin must set IMAGEBUNDLE_SMTP_URL and IMAGEBUNDLE_MAIL_FROM, and restart';

const PATIENCE_MS = 10_000;

/** Sends through the operator's SMTP server. */
export class Mailer {
  constructor(private readonly settings: MailSettings | undefined) {}

  get isSetUp(): boolean {
    return this.settings !== undefined;
  }

  /** Rejects with a DeliveryError. */
  async send(mail: Mail): Promise<void> {
    if (!this.settings) throw failure('connect', `mail ${NO_MAIL_SERVER}`, true);
    const { url, from } = this.settings;
    const patience = {
      connectionTimeout: PATIENCE_MS,
      greetingTimeout: PATIENCE_MS,
      socketTimeout: PATIENCE_MS,
    };
    const transport = createTransport({
      url,
      ...patience,
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    try {
      await transport.sendMail({ ...mail, from });
    } catch (error) {
      const { code, responseCode } = isRecord(error) ? error : {};
      const words = quote(networkFault(error), decodeURIComponent(new URL(url).password));
      if (code === 'EAUTH') throw failure('login', words, true);
      if (code === 'EENVELOPE' || code === 'EMESSAGE')
        throw failure('transfer', words, Number(responseCode) < 500);
      throw failure('connect', words, true);
    } finally {
      transport.close();
    }
  }
}
