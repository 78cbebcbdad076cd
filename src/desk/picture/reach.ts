import type { ServerInfo } from '../api/types';

export const isLoopback = (url: string): boolean =>
  /^(127(\.\d+){3}|(.+\.)?localhost|\[::1\])$/.test(new URL(url).hostname);

/** A link to the server's loopback works only in a browser on the server itself. */
export function isWithinReach(url: string, deskUrl: string): boolean {
  return !isLoopback(url) || isLoopback(deskUrl);
}

/** The desk's own host, unless that is one that only the server itself can use. */
export function serverForCamera(
  { ftp_host, network_addresses }: Pick<ServerInfo, 'ftp_host' | 'network_addresses'>,
  deskUrl: string,
): string {
  if (ftp_host) return ftp_host;
  if (isLoopback(deskUrl) && network_addresses.length > 0) return network_addresses.join(' or ');
  return new URL(deskUrl).hostname.replace(/^\[|\]$/g, '');
}
