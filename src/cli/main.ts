#!/usr/bin/env node
import { Command, Option } from 'commander';
import { DEFAULT_LEGACY_CHARSET } from '../domain/bundles/events';
import { AppError, StartupError } from '../common/errors';
import { LEGACY_CHARSETS } from '../domain/fields/types';
import { VERSION } from '../common/version';
import type { InspectOptions } from './inspect';

// Each command loads its own code, so that a short one does not wait for the whole server's.
const program = new Command('imagebundle')
  .description(
    'Route, rewrite and deliver pictures. Settings are IMAGEBUNDLE_* variables, also read from .env.',
  )
  .version(VERSION)
  .showHelpAfterError();

program
  .command('serve')
  .description('run the server')
  .option(
    '--demo',
    'also start two agencies and send them sample pictures, in a data folder of its own',
  )
  .action(async (options: { demo?: boolean }) => {
    const { loadEnvironment } = await import('../server/env-file.js');
    const { readSettings } = await import('../server/settings.js');
    const { refuseHalfCopiedLog } = await import('./maintenance/unfinished.js');
    if (!options.demo) await refuseHalfCopiedLog(readSettings(loadEnvironment().env));
    await (await import('./serve.js')).serve(options);
  });

program
  .command('reset-password')
  .description("set a user's password and end their tokens; the server may be running")
  .argument('<user>')
  .argument('[password]', 'generated and shown unless given')
  .option('--ftp', 'set the FTP password instead')
  .action(async (user: string, password: string | undefined, options: { ftp?: boolean }) =>
    (await import('./reset-password.js')).resetPassword(user, password, options),
  );

program
  .command('inspect')
  .description("show a picture's fields, tags and faults; exits with 1 if one is broken or missing")
  .argument('<file...>')
  .option('--json', 'print a JSON array with an object for each file')
  .addOption(
    new Option('--charset <name>', 'for IIM that declares none and is not UTF-8')
      .choices(LEGACY_CHARSETS)
      .default(DEFAULT_LEGACY_CHARSET),
  )
  .action(async (files: string[], options: InspectOptions) =>
    (await import('./inspect.js')).inspect(files, options),
  );

program
  .command('rebuild')
  .description('make the read models again from the event log; the server may be running')
  .action(async () => (await import('./maintenance/commands.js')).rebuild());

program
  .command('migrate')
  .description('copy the embedded event log into IMAGEBUNDLE_EVENTSTORE_URL; stop the server first')
  .action(async () => (await import('./maintenance/commands.js')).migrate());

program
  .command('backup')
  .description('save the events, originals and secret key; the server may be running')
  .argument('<target>', 'a new or empty folder')
  .action(async (target: string) => (await import('./maintenance/commands.js')).backup(target));

program
  .command('restore')
  .description('check a backup, then restore it into an empty data folder and event store')
  .argument('<source>', "a backup's folder")
  .action(async (source: string) => (await import('./maintenance/commands.js')).restore(source));

// Originals, logs and keys are for this user alone.
process.umask(0o077);

program.parseAsync().catch((error: unknown) => {
  const isExpected = error instanceof StartupError || error instanceof AppError;
  console.error(isExpected ? `imagebundle: ${error.message}` : error);
  process.exit(1);
});
