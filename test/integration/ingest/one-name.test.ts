import fc from 'fast-check';
import sharp from 'sharp';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { ingestServers } from '../../support/ingest-server';
import { sha256 } from '../../support/jpeg-bytes';

const start = ingestServers();
const CLIENTS = 3;

const client = fc.nat(CLIENTS - 1);
const share = fc.oneof(
  fc.constant(1),
  fc.integer({ min: 0, max: 99 }).map((each) => each / 100),
);
const step = fc.oneof(
  fc.record({ does: fc.constant('STOR'), client, share, closes: fc.boolean() }),
  { weight: 2, arbitrary: fc.record({ does: fc.constant('SIZE'), client }) },
  {
    weight: 3,
    arbitrary: fc.record({
      does: fc.constantFrom('APPE', 'REST'),
      client,
      share,
      closes: fc.boolean(),
    }),
  },
  // What becomes of a link that went silent, be it any client's.
  {
    weight: 3,
    arbitrary: fc.record({
      does: fc.constantFrom('more', 'close', 'reset'),
      link: fc.nat(),
      share,
    }),
  },
);

/** Clients that all use one name. The model knows whose bytes the name holds, as no real client can. */
class Stadium {
  /** Uploads that have gone silent. */
  links = [];
  /** For each client, a session that has asked for the size of its own file. */
  asked = new Map();
  latest;
  /** The file of each upload that was sent to its last byte and closed. */
  finished = [];

  constructor(
    private server,
    private name,
    private files,
  ) {}

  async run({ does, client, share, closes, link }) {
    if (does === 'SIZE') return this.ask(client);
    if (does === 'STOR') return this.begin(client, await this.logIn(), 'STOR', 0, share, closes);
    if (client !== undefined) {
      if (!this.asked.has(client)) await this.ask(client);
      const { session, size } = this.asked.get(client) ?? {};
      if (!this.asked.delete(client)) return;
      if (does === 'REST') await session.send(`REST ${size}`);
      return this.begin(client, session, does === 'REST' ? 'STOR' : 'APPE', size, share, closes);
    }
    const upload = this.links[link % this.links.length];
    if (!upload) return;
    if (does !== 'reset') await this.write(upload, share);
    if (does !== 'more') await this.end(upload, does);
  }

  async logIn() {
    const session = await this.server.logIn();
    (this.sessions ??= []).push(session);
    return session;
  }

  async ask(client) {
    const session = await this.logIn();
    const reply = await session.send(`SIZE ${this.name}`);
    const size = reply.startsWith('213') ? Number(reply.slice(4)) : 0;
    const file = this.files[client];
    if (size > 0 && this.latest?.file !== file) return;
    // The client would take it as sent.
    if (size === file.length) expect(this.server.services.originalHashes()).toContain(sha256(file));
    else this.asked.set(client, { session, size });
  }

  async begin(client, session, verb, sent, share, closes) {
    const begun = this.server.begun();
    const data = await session.begin(`${verb} ${this.name}`);
    await begun;
    this.latest = { file: this.files[client], session, data, sent };
    this.links.push(this.latest);
    await this.write(this.latest, share);
    if (closes) await this.end(this.latest, 'close');
  }

  async write(upload, share) {
    const until = upload.sent + Math.floor((upload.file.length - upload.sent) * share);
    await new Promise((done) => upload.data.write(upload.file.subarray(upload.sent, until), done));
    upload.sent = until;
  }

  async end(upload, how) {
    this.links.splice(this.links.indexOf(upload), 1);
    if (how === 'close') upload.data.end();
    else upload.data.resetAndDestroy();
    const reply = await upload.session.reply();
    expect(reply).not.toMatch(/different picture|^5/);
    if (how !== 'close' || upload.sent < upload.file.length) return;
    expect(reply).toMatch(/^226 Accepted/);
    this.finished.push(sha256(upload.file));
  }
}

test("whatever several sessions do to one name, every job's original is a file that a client had", async () => {
  const server = await start({ passivePortCount: 20 });
  // An upload takes its name a moment after its 150, and the model must know in which order.
  const receive = server.staging.receive.bind(server.staging);
  server.begun = () =>
    new Promise((resolve) => {
      server.staging.receive = (source, options) =>
        receive(source, {
          ...options,
          onBegin: (progress) => options.onBegin(progress).then(resolve),
        });
    });
  // Progressive, so that no count of blocks can make up for a wrong resume.
  const files = await Promise.all(
    Array.from({ length: CLIENTS }, async (_, seed) =>
      sharp(await drawPicture({ seed, width: 200, height: 150, grain: true }))
        .jpeg({ progressive: true })
        .toBuffer(),
    ),
  );
  let [runs, finished] = [0, 0];
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 6, maxLength: 16 }),
    async (steps) => {
      server.services.jobs.length = 0;
      const stadium = new Stadium(server, `/bundle_3/${runs++}.jpg`, files);
      for (const each of steps) await stadium.run(each);
      for (const upload of [...stadium.links]) await stadium.end(upload, 'reset');
      stadium.sessions?.forEach((session) => session.close());
      const originals = server.services.originalHashes();
      expect(files.map(sha256)).toEqual(expect.arrayContaining(originals));
      expect(originals).toEqual(expect.arrayContaining(stadium.finished));
      finished += stadium.finished.length;
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.IMAGEBUNDLE_TEST_RUNS ?? 60) });
  expect(finished).toBeGreaterThan(20);
});
