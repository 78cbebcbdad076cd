import {
  gatewaysIn,
  isNeighbour,
  PassiveAddress,
} from '../../../src/ingest/ftp-srv/passive-address';

const laptop = {
  networks: ['127.0.0.1/8', '192.168.1.20/24', '10.8.0.2/24'],
  gateways: ['192.168.1.1'],
};
const container = { networks: ['172.17.0.2/16'], gateways: ['172.17.0.1'] };

test.each([
  ['a camera on the local network', laptop, '192.168.1.20', '192.168.1.77', true],
  ['one on a VPN', laptop, '10.8.0.2', '10.8.0.9', true],
  ['one on the internet', laptop, '192.168.1.20', '198.51.100.4', false],
  ['one that the router forwards', laptop, '192.168.1.20', '192.168.1.1', false],
  ['a tunnel that ends on this machine', laptop, '127.0.0.1', '127.0.0.1', false],
  ["Docker's proxy", container, '172.17.0.2', '172.17.0.1', false],
  ['a local camera that Docker forwards', container, '172.17.0.2', '192.168.1.77', false],
])('whether %s has dialled our own address', (_, surroundings, localAddress, address, isOne) => {
  expect(isNeighbour({ address, localAddress }, surroundings)).toBe(isOne);
});

test("gateways are read from Linux's table", () => {
  const table = [
    'Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask',
    'eth0\t00000000\t010011AC\t0003\t0\t0\t0\t00000000',
    'eth0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF',
  ];
  expect(gatewaysIn(table.join('\n'))).toEqual(['172.17.0.1']);
});

test.each([
  [['10.2.0.0/16'], '10.1.0.5'],
  [['10.3.0.0/16'], '192.0.2.7'],
  [[], '192.0.2.7'],
])('with the local networks %j, PASV names %s', async (networks, announced) => {
  const client = { address: '10.2.0.9', localAddress: '10.1.0.5' };
  expect(await new PassiveAddress('192.0.2.7', networks).announcedTo(client)).toBe(announced);
});
