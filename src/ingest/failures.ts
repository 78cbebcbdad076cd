import { AppError, systemCodeOf } from '../common/errors';
import { explainFullDisk } from '../files/disk-space';

const FILE_PROBLEMS = new Map([
  ['ENOENT', 'No such file or folder'],
  ['ENOTDIR', 'A file stands where that path needs a folder'],
  ['EEXIST', 'That name is taken'],
  ['EISDIR', 'That name belongs to a folder'],
  ['ENOTEMPTY', 'The folder is not empty'],
  ['ENAMETOOLONG', 'The path is too long'],
  ['EINVAL', 'That name cannot be used there'],
]);

/** Words fit for a client. The system's own would show the server's paths. */
export function explain(error: unknown): AppError {
  const known = explainFullDisk(error);
  if (known instanceof AppError) return known;
  const problem = FILE_PROBLEMS.get(systemCodeOf(error) ?? '');
  return problem ? new AppError('invalid', problem) : serverFault(error);
}

/** For a failure that is never the client's doing, so that it tries again whatever the cause. */
export function explainServerSide(error: unknown): AppError {
  const known = explainFullDisk(error);
  return known instanceof AppError ? known : serverFault(error);
}

export function rethrowServerSide(error: unknown): never {
  throw explainServerSide(error);
}

function serverFault(cause: unknown): AppError {
  return new AppError('unavailable', 'The server could not do that just now; try again', { cause });
}
