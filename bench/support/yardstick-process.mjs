// The yardstick: a script that takes pictures by FTP, syncs each, and keeps ExifTool and its connections open.
import { open, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Client } from 'basic-ftp';
import { ExifTool } from 'exiftool-vendored';
import { startAgency } from '../../dist/src/cli/demo/agency-server.js';
import { WISHES } from './sinks.mjs';

const { folder, account, servers, atATime } = JSON.parse(process.argv[2]);
const exiftool = new ExifTool({ maxProcs: 2 });

async function logIn({ host, port, username, password }) {
  const ftp = new Client();
  await ftp.access({ host, port, user: username, password });
  return ftp;
}

async function deliver(path, connections) {
  const file = await open(path);
  await file.sync().finally(() => file.close());
  const { Description } = await exiftool.read(path);
  const name = basename(path);
  await Promise.all(
    WISHES.map(async ({ caption }, index) => {
      const copy = caption ? join(folder, `copy-${index}-${name}`) : path;
      if (caption) {
        const text = caption(Description);
        const tags = { 'IPTC:Caption-Abstract': text, 'XMP-dc:Description': text };
        await exiftool.write(path, tags, { writeArgs: ['-o', copy], useMWG: false });
      }
      await connections[index].uploadFrom(copy, `${name}.part`);
      await connections[index].rename(`${name}.part`, name);
      if (caption) await rm(copy);
    }),
  );
}

// Each lane has a connection to every agency, and takes its pictures one after another.
const lanes = await Promise.all(
  Array.from({ length: atATime }, async () => ({
    connections: await Promise.all(servers.map(logIn)),
    done: Promise.resolve(),
  })),
);
let received = 0;
function onFile(path) {
  const lane = lanes[received++ % atATime];
  lane.done = lane.done.then(() => deliver(path, lane.connections));
}
process.on('disconnect', () => void exiftool.end().finally(() => process.exit()));
process.send((await startAgency({ folder, ...account, onFile })).port);
