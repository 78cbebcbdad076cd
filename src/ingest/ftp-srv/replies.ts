import { AppError, type ErrorCode } from '../../common/errors';
import { UploadRefusal } from '../../files/staging/upload-check';
import { explain } from '../failures';

export interface Reply {
  code: number;
  text: string;
  /** Further lines, as FEAT and MLST have. */
  details?: string[];
}

/** A failure of the protocol itself, which knows its reply code. */
export class FtpError extends AppError {
  constructor(
    readonly replyCode: number,
    message: string,
    options?: ErrorOptions,
  ) {
    super(replyCode < 500 ? 'unavailable' : 'malformed', message, options);
  }
}

/** Clients try again after a 4xx, and give a file up after a 5xx. */
const REPLY_CODES: Record<ErrorCode, number> = {
  malformed: 553,
  invalid: 550,
  unauthenticated: 530,
  forbidden: 550,
  not_found: 550,
  wrong_method: 502,
  conflict: 450,
  gone: 550,
  too_large: 552,
  throttled: 421,
  disk_full: 452,
  unavailable: 451,
};

const MENDABLE: Partial<Record<UploadRefusal['kind'], Reply>> = {
  cut: { code: 451, text: 'Resume it or send it again' },
  interrupted: { code: 426, text: 'Resume it or send it again' },
  spliced: { code: 451, text: 'Send it again from the start' },
};

export function replyToFailure(error: unknown): Reply {
  const { code, message: text } = explain(error);
  if (error instanceof FtpError) return { code: error.replyCode, text };
  const mendable = error instanceof UploadRefusal ? MENDABLE[error.kind] : undefined;
  if (mendable) return { code: mendable.code, text: `${text}. ${mendable.text}` };
  return { code: REPLY_CODES[code], text };
}

/** Without the last line break. No text can break a line, and so pass for a reply of its own. */
export function formatReply({ code, text, details }: Reply): string {
  const lines = details
    ? [`${code}-${text}`, ...details.map((line) => ` ${line}`), `${code} End`]
    : [`${code} ${text}`];
  return lines.map((line) => line.replace(/[\r\n\0]/g, ' ')).join('\r\n');
}
