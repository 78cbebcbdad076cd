import { destination, pino } from 'pino';
import { messageOf, StartupError } from '../common/errors';
import { Lifetime } from '../server/lifetime';
import { startServer } from '../server/server';
import { loadEnvironment } from '../server/env-file';
import { readSettings, unknownSettings } from '../server/settings';
import { readTimings } from '../server/timings';
import { banner } from './banner';

const STOP_LIMIT_MS = 20_000;

export async function serve(options: { demo?: boolean }): Promise<void> {
  const { env, warnings } = loadEnvironment();
  const demo = options.demo ? await import('./demo/demo.js') : undefined;
  const settings = demo ? await demo.prepareDemo(env) : readSettings(env);
  const log = pino(
    {
      level: settings.LOG_LEVEL,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    destination(2),
  );
  for (const warning of [...warnings, ...unknownSettings(env)]) log.warn(warning);
  // One session's stray rejection must not take every photographer's uploads down with it.
  process.on('unhandledRejection', (error) => log.error({ err: error }, 'Unhandled rejection'));

  // The listeners stay: npm passes on a Ctrl-C that the terminal has sent us already.
  const asked = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
  const lifetime = new Lifetime(log);
  try {
    const server = await startServer(settings, readTimings(env), log, lifetime);
    console.log(banner(settings, server));
    demo?.runDemo(settings, server, lifetime).catch((error: unknown) => lifetime.fail(error));
    await Promise.race([
      asked,
      lifetime.failure.then((cause) =>
        Promise.reject(new StartupError(messageOf(cause), { cause })),
      ),
    ]);
  } finally {
    setTimeout(() => {
      log.error('Stopping took too long; unfinished jobs go on at the next start');
      process.exit(1);
    }, STOP_LIMIT_MS).unref();
    await lifetime.stop();
  }
  process.exit(0);
}
