import { folderProblem } from './charset';
import type { DeliveryStep, Endpoint } from './types';
import { failure } from './wording';

const CONTROL_CHARACTER = /\p{Cc}/u;

function refuse(step: DeliveryStep, cause: string): never {
  throw failure(step, cause, false);
}

/** Refuses settings that could end one command and begin another. Never quotes the value. */
export function checkEndpoint(endpoint: Endpoint): void {
  const texts: [DeliveryStep, string, string][] = [
    ['name lookup', 'host name', endpoint.host],
    ['login', 'user name', endpoint.username],
    ['login', 'password', endpoint.password],
    ['folder', 'remote path', endpoint.remotePath],
  ];
  for (const [step, what, text] of texts) {
    if (CONTROL_CHARACTER.test(text)) refuse(step, `the ${what} contains a control character`);
  }
  const problem = folderProblem(endpoint.remotePath, endpoint.charset);
  if (problem) refuse('folder', `the remote path ${problem}`);
  if (endpoint.host.trim() === '') refuse('name lookup', 'the host name is empty');
  if (!Number.isInteger(endpoint.port) || endpoint.port < 1 || endpoint.port > 65_535) {
    refuse('connect', `${endpoint.port} is not a port number`);
  }
}

/** Refuses anything but the name of a file in the destination's own folder. */
export function checkRemoteName(name: string): void {
  if (CONTROL_CHARACTER.test(name)) {
    refuse('transfer', 'the file name contains a control character');
  }
  // Windows servers take a backslash for a separator.
  if (/[/\\]/.test(name) || /^\.{0,2}$/.test(name.trim())) {
    refuse('transfer', `"${name}" is not a plain file name`);
  }
}
