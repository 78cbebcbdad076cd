import { serverForCamera } from '../../../src/desk/picture/reach';

test.each([
  [null, ['192.0.2.20'], 'http://127.0.0.1:8000/bundles/1', '192.0.2.20'],
  [null, ['192.0.2.20', '198.51.100.4'], 'http://localhost:8000', '192.0.2.20 or 198.51.100.4'],
  [null, [], 'http://[::1]:8000', '::1'],
  [null, ['192.0.2.20'], 'https://desk.example.com', 'desk.example.com'],
  ['ftp.example.com', [], 'http://127.0.0.1:8000', 'ftp.example.com'],
])(
  'with the public host %s and addresses %j, a desk at %s tells a camera %s',
  (ftp_host, network_addresses, url, told) => {
    expect(serverForCamera({ ftp_host, network_addresses }, url)).toBe(told);
  },
);
