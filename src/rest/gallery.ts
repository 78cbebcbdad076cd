import { createReadStream } from 'node:fs';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Router, type ErrorRequestHandler, type Request, type Response } from 'express';
import type { Logger } from 'pino';
import { ZipFile } from 'yazl';
import { GALLERY_PATH } from '../application/galleries/links';
import type { GalleryFile, GalleryQueries } from '../application/galleries/queries';
import { Throttled } from '../application/users/throttle';
import { AppError, systemCodeOf } from '../common/errors';
import type { GalleryContents } from '../domain/destinations/gallery';
import { nameForWindows } from '../domain/destinations/remote-names';
import type { GalleryFileKind } from '../files/galleries';
import { BUILT, pagePolicy, sendAsset } from './desk';
import { addressOf } from './visitor';

/** Keeps a proxy from closing a quiet stream, and shows an expiry. */
const HEARTBEAT_MS = 25_000;
/** Past this a page finds changes by asking from time to time. */
const MOST_STREAMS = 2000;
const FOLDERS = { full: 'pictures', large: 'large', small: 'small' } as const;

/** The one page that needs no login. Its errors are plain, and no line of the log has its token. */
export function galleryRouter(galleries: GalleryQueries, log: Logger): Router {
  const open = (request: Request) =>
    galleries.open(String(request.params.token), addressOf(request));
  let streams = 0;
  const router = Router({ strict: true })
    // Under the gallery's own path, so that a proxy need open no other to the public.
    .get(/^\/assets\/(?:gallery|icon)-[\w-]+\.(?:js|css|svg)$/, sendAsset)
    .use(pagePolicy, (_request, response, next) => {
      response.set({
        'X-Robots-Tag': 'noindex, nofollow, noarchive',
        'Cache-Control': 'private, no-cache',
      });
      next();
    })
    .get('/:token', async (request, response) => {
      await open(request);
      response.sendFile('gallery.html', { root: BUILT, cacheControl: false });
    })
    .get('/:token/', async (request, response) => {
      await open(request);
      response.redirect(`../${request.params.token}`);
    })
    .get('/:token/pictures', async (request, response) => {
      const gallery = await open(request);
      const pictures = await galleries.pictures(gallery);
      response.json(
        pictures.map((each) => ({
          name: each.name,
          caption: each.caption,
          url: `${gallery.url}/${linkTo(each, 'full')}`,
        })),
      );
    })
    .get('/:token/contents', async (request, response) => {
      const gallery = await open(request);
      const pictures = (await galleries.pictures(gallery)).map(shownOnPage);
      await sendCompressed(request, response, {
        title: gallery.name,
        expires_at: gallery.expiresAt,
        pictures,
      });
    })
    .get('/:token/pictures.zip', async (request, response) => {
      const gallery = await open(request);
      const pictures = await galleries.pictures(gallery);
      await sendZip(pictures, response.attachment(`${gallery.name.replace(/[/\\]/g, '_')}.zip`));
    })
    .get('/:token/changes', async (request, response) => {
      const gallery = await open(request);
      if (streams >= MOST_STREAMS) throw new AppError('unavailable', 'Too many streams');
      if (response.closed) return;
      streams += 1;
      // A write between the end and the close would be an error that nothing handles.
      const write = (text: string): void => {
        if (!response.writableEnded) response.write(text);
      };
      const tell = (): void => write('data: look\n\n');
      const [endWatch, heartbeat] = [
        galleries.watch(gallery, tell),
        setInterval(() => beat(), HEARTBEAT_MS),
      ];
      const beat = (): void =>
        void open(request).then(
          () => write(':\n\n'),
          () => {
            tell();
            response.end();
          },
        );
      response.on('close', () => {
        streams -= 1;
        endWatch();
        clearInterval(heartbeat);
      });
      response.set({ 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' });
      tell();
    });
  for (const kind of ['full', 'large', 'small'] as const) {
    router.get(`/:token/${FOLDERS[kind]}/:name`, async (request, response) => {
      const { name, path } = await galleries.picture(
        await open(request),
        request.params.name,
        kind,
      );
      if (kind === 'full') response.attachment(name);
      else response.set('Cache-Control', 'private, max-age=86400');
      // The data folder may lie under a hidden one.
      response.type('image/jpeg').sendFile(path, { dotfiles: 'allow', cacheControl: false });
    });
  }
  router.use((_request, response) => refuse(response, 404)).use(answerPlainly(log));
  return Router().use(GALLERY_PATH, router);
}

/** The time makes a correction another address, which no browser has in its cache. */
function linkTo({ name, at }: GalleryFile, kind: GalleryFileKind): string {
  return `${FOLDERS[kind]}/${encodeURIComponent(name)}?v=${Date.parse(at)}`;
}

function shownOnPage(picture: GalleryFile): GalleryContents['pictures'][number] {
  const { name, caption, width, height, size, firstAt, at } = picture;
  const links = {
    full: linkTo(picture, 'full'),
    large: linkTo(picture, 'large'),
    small: linkTo(picture, 'small'),
  };
  return { name, caption, width, height, size, delivered_at: firstAt, changed_at: at, links };
}

/** A phone reads the whole list again after each change. */
async function sendCompressed(
  request: Request,
  response: Response,
  contents: GalleryContents,
): Promise<void> {
  response.vary('Accept-Encoding');
  if (!request.acceptsEncodings('gzip')) return void response.json(contents);
  const bytes = await promisify(gzip)(JSON.stringify(contents));
  response.type('json').set('Content-Encoding', 'gzip').send(bytes);
}

/** One file is open at a time. A failure cuts the connection, so that a part is never taken for the whole. */
async function sendZip(pictures: GalleryFile[], response: Response): Promise<void> {
  const zip = new ZipFile();
  const output = new PassThrough();
  let reading: Readable | undefined;
  zip.on('error', (error: Error) => output.destroy(error));
  const taken = new Set(pictures.map(({ name }) => name));
  for (const { name, path, at } of pictures.toReversed()) {
    zip.addReadStreamLazy(
      nameForWindows(name, taken),
      { compress: false, mtime: new Date(at) },
      (give) =>
        give(
          null,
          (reading = createReadStream(path).on('error', (error) => output.destroy(error))),
        ),
    );
  }
  zip.end();
  await pipeline(zip.outputStream, output, response).finally(() => reading?.destroy());
}

function answerPlainly(log: Logger): ErrorRequestHandler {
  return (error: unknown, _request, response, _next) => {
    const code = error instanceof AppError ? error.code : systemCodeOf(error);
    if (response.headersSent) return void response.destroy();
    if (error instanceof Throttled) {
      refuse(response.set('Retry-After', String(error.retryAfterSeconds)), 429);
      return;
    }
    if (code === 'not_found' || code === 'ENOENT' || error instanceof URIError) {
      refuse(response, 404);
      return;
    }
    const status = Number((error as { status?: number }).status);
    if (status < 500) {
      refuse(response, status);
      return;
    }
    if (code !== 'unavailable') log.error({ err: error }, 'A request for a gallery failed');
    refuse(response, code === 'unavailable' ? 503 : 500);
  };
}

function refuse(response: Response, status: number): void {
  response.removeHeader('Content-Disposition');
  response.set('Cache-Control', 'no-store').sendStatus(status);
}
