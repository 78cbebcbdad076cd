import { fieldsOfAddress } from '../../../src/desk/destinations/destination-address';

const host = 'wire.example';
const ftp = { host, destination_type: 'ftp', port: '21' };

it.each([
  ['wire.example', { host }],
  [' wire.example:2121\n', { host, port: '2121' }],
  ['wire.example/in/sport/', { host, remote_path: '/in/sport' }],
  ['wire.example:22', { host, destination_type: 'sftp', port: '22' }],
  ['FTP://wire.example/', ftp],
  [
    'ftp://me:pw@wire.example:2121/in',
    { ...ftp, port: '2121', username: 'me', password: 'pw', remote_path: '/in' },
  ],
  ['ftps://wire.example', { ...ftp, destination_type: 'ftps' }],
  ['ftpes://wire.example', { ...ftp, destination_type: 'ftps' }],
  ['ftps://wire.example:990', { host, destination_type: 'ftps_implicit', port: '990' }],
  [
    'sftp://me@wire.example/~/in',
    { host, destination_type: 'sftp', port: '22', username: 'me', remote_path: 'in' },
  ],
  [
    'ftp://me%40club:p%3A%C3%A9@wire.example/%2Fa%20b;type=i',
    { ...ftp, username: 'me@club', password: 'p:é', remote_path: '/a b' },
  ],
  ['ftp://me@club:1:0@0%#?@wire.example', { ...ftp, username: 'me@club', password: '1:0@0%#?' }],
  ['ftp://me:a/b@wire.example/in', { ...ftp, username: 'me', password: 'a/b', remote_path: '/in' }],
  ['ftp://wire.example:21/in@box', { ...ftp, remote_path: '/in@box' }],
  ['ftp://[::1]:2121', { ...ftp, host: '::1', port: '2121' }],
])('reads %j', (address, fields) => {
  expect(fieldsOfAddress(address)).toEqual(fields);
});

it.each([
  '',
  '::1',
  '2001:db8::21',
  'ftp://',
  'https://wire.example/in',
  'wire example',
  'wire.example:ftp',
])('leaves %j for the API to judge', (address) =>
  expect(fieldsOfAddress(address)).toEqual({ host: address }),
);
