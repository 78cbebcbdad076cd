import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { makeCertificate } from './certificates';
import { freePorts } from './ports';
import { pythonPackage } from './python-tools';
import { scratchFolders } from './scratch';
import { waitFor } from './wait';

const PASSWORD = 'p@ss/word#1';

/**
 * Call at the top of a test file, before `sharedServer`. A real SMTP server, aiosmtpd, which insists on STARTTLS
 * and a login. `settings` point the product at it, and `env` makes Node trust it.
 */
export function smtpServer({ mostBytes = 10_000_000 } = {}) {
  const aiosmtpd = pythonPackage('aiosmtpd==1.4.6');
  const newFolder = scratchFolders();
  let child, port, certificate;
  const smtp = {
    test: aiosmtpd.test,
    messages: [],
    settings: {},
    env: {},
    to: (address) => smtp.messages.filter(({ to }) => to.includes(address)),
    async start() {
      const args = [
        join(__dirname, 'smtp-server.py'),
        port,
        certificate.certPath,
        certificate.keyPath,
        PASSWORD,
        mostBytes,
      ];
      child = spawn('python3', args.map(String), {
        env: aiosmtpd.env,
        stdio: ['pipe', 'pipe', 'ignore'],
      });
      let isReady = false;
      createInterface(child.stdout).on('line', (line) => {
        if (line === 'ready') isReady = true;
        else smtp.messages.push(JSON.parse(line));
      });
      await waitFor(() => isReady, 'the SMTP server');
    },
    async stop() {
      if (child?.exitCode === null && child.kill()) await once(child, 'close');
      child = undefined;
    },
  };
  afterAll(() => smtp.stop());
  beforeAll(async () => {
    if (!aiosmtpd.isThere) return;
    [port, certificate] = [await freePorts(), makeCertificate(newFolder())];
    smtp.settings.SMTP_URL = `smtp://desk:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
    smtp.settings.MAIL_FROM = 'Picture desk <desk@example.com>';
    smtp.env.NODE_EXTRA_CA_CERTS = certificate.certPath;
    await smtp.start();
  });
  return smtp;
}
