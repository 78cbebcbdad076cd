import { setTimeout as pause } from 'node:timers/promises';
import { courierBench } from '../support/courier';
import { describeWithServers, realServers } from '../support/real-servers';

const { courierTo, scripted, parcel } = courierBench();
const { start } = realServers();

// With the product's own timing, so this takes over a minute. The drop box is the FTP double.
describeWithServers('slow servers', () => {
  test('vsftpd at 100 KB/s, and a drop box that confirms after 40 s, each get one upload', async () => {
    const vsftpd = await start('vsftpd', 'ftp', ['anon_max_rate=100000']);
    const courier = courierTo(vsftpd, vsftpd.settings);
    const quirks = { takesFiles: true, beforeStoredReply: () => pause(40_000) };
    const dropBox = await scripted(quirks, { tempName: false });
    const picture = parcel('a.jpg', 6_500_000);
    await courier.prepare();
    const sessions = vsftpd.sessions();
    await Promise.all([courier.send(picture), dropBox.courier.send(picture)]);
    expect([vsftpd.has('a.jpg', picture), vsftpd.sessions()]).toEqual([true, sessions]);
    expect([dropBox.server.taken.length, dropBox.server.connections.made]).toEqual([1, 1]);
  }, 200_000);
});
