import { isIPv6 } from 'node:net';
import { isLocalOnly, networkAddressesOf } from '../server/description';
import type { Server } from '../server/server';
import { hasSomeRoles, servesHttps, type Settings } from '../server/settings';

/** An address at which this machine reaches a server that listens on `host`. */
export function reachableHost(host: string): string {
  return host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
}

export function banner(settings: Settings, { temporal, newAdmin }: Server): string {
  const address = reachableHost(settings.HOST);
  const host = isIPv6(address) ? `[${address}]` : address;
  const { first, last } = settings.FTP_PASV_PORTS;
  const http = `${servesHttps(settings) ? 'https' : 'http'}://${host}:${settings.HTTP_PORT}`;
  const { ROLES } = settings;
  const lines = ['ImageBundle is ready.', ''];
  if (hasSomeRoles(settings))
    lines.push(row('Roles', ROLES.join(', ')), row('Health', `${http}/healthz`));
  if (ROLES.includes('api'))
    lines.push(
      row('Desk', `${http}/`),
      row('API docs', `${http}/docs`),
      row('GraphQL', `${http}/graphql`),
    );
  if (ROLES.includes('ftp'))
    lines.push(row('FTP', `ftp://${host}:${settings.FTP_PORT}  (passive ports ${first}-${last})`));
  const others = networkAddressesOf(settings).join(' or ');
  if (others)
    lines.push(row('Network', `from a camera or phone, use ${others} in place of ${host}`));
  if (temporal.uiUrl) lines.push(row('Temporal UI', temporal.uiUrl));
  lines.push(row('Temporal', temporal.description), row('Data', settings.DATA_DIR), '');
  if (newAdmin) {
    const shown = (setting: 'ADMIN_PASSWORD' | 'ADMIN_FTP_PASSWORD', password: string): string =>
      settings[setting] === undefined ? password : `as in IMAGEBUNDLE_${setting}`;
    lines.push(
      'First start. Generated passwords are shown only now; `reset-password` makes new ones.',
      '',
      row('Desk user', `admin      password: ${shown('ADMIN_PASSWORD', newAdmin.password)}`),
      row('FTP user', `admin_ftp  password: ${shown('ADMIN_FTP_PASSWORD', newAdmin.ftpPassword)}`),
      '',
    );
  }
  if (isLocalOnly(settings)) {
    lines.push(
      'Only this machine can connect. To let cameras in, set IMAGEBUNDLE_HOST=0.0.0.0 and open the FTP and passive ports.',
      '',
    );
  }
  return lines.join('\n');
}

function row(label: string, value: string): string {
  return `  ${label.padEnd(13)}${value}`;
}
