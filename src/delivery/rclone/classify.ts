import { DeliveryError } from '../types';
import { failure, failureMessage, quote } from '../wording';

/** S3 answers a wrong key with a bare 403, which elsewhere may be about one name or a rate. */
const LOGIN =
  /\b401\b|status ?code: 403|Unauthorized|InvalidAccessKeyId|SignatureDoesNotMatch|invalid_grant|(expired|invalid)_access_token|token expired|unable to authenticate/i;
const LOOKUP = /no such host|server misbehaving|Temporary failure in name resolution/i;
const SERVER =
  /dial tcp|connection refused|network is unreachable|x509|tls:|\b(429|500|502|503|504)\b|SlowDown|rate ?limit|too_many/i;
const LINK =
  /timeout|deadline exceeded|connection reset|broken pipe|\bEOF\b|closed network connection/i;
const FULL = /\b507\b|quota|insufficient[ _](storage|space)|no space/i;

/** From the last thing that rclone said. `names` are taken out first, as a picture may be called `IMG 401.jpg`. */
export function rcloneFailure(errors: string, names: string[]): DeliveryError {
  const last =
    errors
      .trim()
      .split(/^(?=\d{4}\/\d\d\/\d\d )/m)
      .at(-1) ?? '';
  const words =
    quote(
      last.replace(/^[\d/]+ [\d:]+ (\w+ ?: )?/, '').replace(/(?<=\/\/)[^/\s]*@|\?[^\s"]+/g, ''),
      '',
    ) || 'rclone ended without a word';
  const plain = names
    .filter(Boolean)
    .reduce(
      (text, name) => text.replaceAll(name, ''),
      last.replace(/^[\d/]+ [\d:]+|https?:\/\/\S+|:\d+\b/g, ''),
    );
  if (LOGIN.test(plain)) return failure('login', words, false);
  if (/NoSuchBucket|InvalidBucketName/.test(plain)) return failure('folder', words, false);
  if (FULL.test(plain))
    return new DeliveryError(
      'transfer',
      failureMessage('transfer', `no space: ${words}`),
      true,
      'server',
    );
  if (LOOKUP.test(plain)) return failure('name lookup', words, true);
  if (SERVER.test(plain)) return failure('connect', words, true);
  return new DeliveryError(
    'transfer',
    failureMessage('transfer', words),
    LINK.test(plain),
    LINK.test(plain) ? 'picture' : 'refusal',
  );
}
