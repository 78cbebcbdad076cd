import { FTPError } from 'basic-ftp';
import { systemCodeOf } from '../../common/errors';
import { Unreachable } from '../addresses';
import { Crowded, LoginRefused, ServerRefusal } from '../connection';
import { DeliveryError, type DeliveryStep } from '../types';
import {
  failure,
  failureMessage,
  networkFault,
  quote,
  reasonIn,
  saysCrowded,
  type RefusalReason,
} from '../wording';

export interface Circumstances {
  step: DeliveryStep;
  /** Kept out of the message. */
  secret: string;
  /** What we asked for, where the server's words may not say. */
  doing?: string;
  midTransfer?: boolean;
  /** Whether the server has been told the file's name, which may then be what it stumbles over. */
  isNamed?: boolean;
  /** The reason for a 4xx, and for a 5xx, whose words give none. */
  otherwise?: [RefusalReason, RefusalReason];
}

const SERVICE_CLOSING = 421;
const NO_DATA_CONNECTION = 425;
const DISK_FULL = [452, 552];
const UNKNOWN_COMMAND = [500, 502, 504];
/** 332 asks for an account name, which we will never have. */
const REFUSED_LOGIN = [332, 430];

/** Handshake failures that come of the two sides' settings, and so will not pass. */
const TLS_MISMATCHES: [code: RegExp, cause: string][] = [
  [
    /^ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG)/,
    'the server did not answer in TLS; port 21 usually takes ftps, and 990 ftps_implicit',
  ],
  [
    /^ERR_SSL_.*(UNSUPPORTED_PROTOCOL|PROTOCOL_VERSION|HANDSHAKE_FAILURE|KEY_TOO_SMALL)/,
    'the server offers no TLS version (1.2 or later) and cipher that we accept',
  ],
];

/** Turns whatever basic-ftp threw into a DeliveryError that says whether a retry can help. */
export function classify(error: unknown, circumstances: Circumstances): DeliveryError {
  if (error instanceof DeliveryError) return error;
  if (error instanceof FTPError) return classifyReply(error, circumstances);
  const mismatch = TLS_MISMATCHES.find(([code]) => code.test(systemCodeOf(error) ?? ''))?.[1];
  const { step } = circumstances;
  if (mismatch && (step === 'connect' || step === 'TLS')) {
    return failure('TLS', mismatch, false);
  }
  const message = describe(networkFault(error), circumstances);
  return step === 'connect' ? new Unreachable(message) : lostAt(step, message, circumstances);
}

function lostAt(step: DeliveryStep, message: string, { isNamed }: Circumstances): DeliveryError {
  return new DeliveryError(step, message, true, isNamed ? 'picture' : undefined);
}

function classifyReply(reply: FTPError, circumstances: Circumstances): DeliveryError {
  const { code, message: words } = reply;
  const { midTransfer = false, otherwise = ['other', 'other'] } = circumstances;
  const step = code === NO_DATA_CONNECTION ? 'data channel' : circumstances.step;
  const message = describe(words, { ...circumstances, step });
  const retryable = code < 500;
  if (step === 'connect' || step === 'TLS' || step === 'login') {
    if (code === SERVICE_CLOSING || saysCrowded(words)) return new Crowded(step, message);
    if (step === 'login' && (!retryable || REFUSED_LOGIN.includes(code)))
      return new LoginRefused(message);
    const mayPass = !retryable && step === 'connect';
    return new DeliveryError(step, message, retryable, mayPass ? 'refusal' : undefined);
  }
  if (code === SERVICE_CLOSING) return lostAt(step, message, circumstances);
  const usual = UNKNOWN_COMMAND.includes(code) ? 'unsupported' : otherwise[retryable ? 0 : 1];
  const reason = DISK_FULL.includes(code) ? 'full' : (reasonIn(words, retryable) ?? usual);
  return new ServerRefusal(
    step,
    message,
    retryable,
    reason,
    midTransfer,
    circumstances.isNamed ? 'picture' : undefined,
  );
}

function describe(words: string, { step, secret, doing }: Circumstances): string {
  return failureMessage(step, `${doing ? `${doing}: ` : ''}${quote(words, secret)}`);
}
