import { lookup } from 'node:dns/promises';
import { readFile } from 'node:fs/promises';
import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { isInRanges } from '../../common/address-ranges';
import { FtpError } from './replies';

interface Connected {
  address: string;
  localAddress: string;
}

/** This machine's place in its networks. */
export interface Surroundings {
  /** Each of its own addresses with its prefix length, such as `192.168.1.20/24`. */
  networks: string[];
  gateways: string[];
}

/**
 * Whether a client has dialled our own address. Not so one that comes from a gateway or from
 * loopback: that is how Docker's proxy, a tunnel and a router's port forwarding appear.
 */
export function isNeighbour(
  { address, localAddress }: Connected,
  { networks, gateways }: Surroundings,
): boolean {
  if (address.startsWith('127.') || gateways.includes(address)) return false;
  return isInRanges(networks.filter((each) => each.startsWith(`${localAddress}/`)))(address);
}

/** From Linux's `/proc/net/route`, which has each address in hex, last byte first. */
export function gatewaysIn(routeTable: string): string[] {
  return [...routeTable.matchAll(/^\S+\s+[\dA-F]{8}\s+(?!0{8})([\dA-F]{8})\s/gm)].map(([, hex]) =>
    Buffer.from(hex ?? '', 'hex')
      .reverse()
      .join('.'),
  );
}

/** Chooses the address that PASV names. */
export class PassiveAddress {
  /** `localNetworks` are those whose clients reach us directly; by default, our neighbours. */
  constructor(
    private readonly publicHost: string | undefined,
    private readonly localNetworks: string[] | undefined,
  ) {}

  async announcedTo(client: Connected): Promise<string> {
    const { publicHost } = this;
    const { localAddress } = client;
    if (!isIPv4(localAddress))
      throw new FtpError(425, 'PASV cannot name an IPv6 address; use EPSV');
    if (publicHost === undefined || (await this.#isLocal(client))) return localAddress;
    try {
      // Each time, since the name may be one of dynamic DNS.
      return (await lookup(publicHost, { family: 4 })).address;
    } catch (cause) {
      throw new FtpError(425, `The server's public name ${publicHost} has no address`, { cause });
    }
  }

  async #isLocal(client: Connected): Promise<boolean> {
    if (this.localNetworks) return isInRanges(this.localNetworks)(client.address);
    // Each time too, as a laptop moves from one stadium's network to the next.
    const networks = Object.values(networkInterfaces()).flatMap(
      (addresses) => addresses?.flatMap(({ cidr }) => cidr ?? []) ?? [],
    );
    const routeTable = await readFile('/proc/net/route', 'latin1').catch(() => '');
    return isNeighbour(client, { networks, gateways: gatewaysIn(routeTable) });
  }
}
