import { basename, extname, join } from 'node:path';
import { Router, type RequestHandler } from 'express';
import { contentSecurityPolicy } from 'helmet';

export const BUILT = join(__dirname, '../../desk');

/** The paths that the desk routes in the browser. Any other stays the API's to refuse. */
const PAGES =
  /^\/($|(pictures|captions|upload|health|bundles|recipients|deliveries|alerts|account|users)(\/|$))/;

export const pagePolicy = contentSecurityPolicy({
  useDefaults: false,
  directives: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    // Thumbnails and voice memos need a token, so they are fetched and shown as blobs.
    imgSrc: ["'self'", 'blob:'],
    mediaSrc: ['blob:'],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
    requireTrustedTypesFor: ["'script'"],
  },
});

export const sendAsset: RequestHandler = (request, response, next) => {
  const name = basename(request.path);
  const isZipped = request.acceptsEncodings('gzip') !== false;
  const options = {
    root: join(BUILT, 'assets'),
    immutable: true,
    maxAge: '1y',
    headers: isZipped ? { 'content-encoding': 'gzip' } : {},
  };
  response.vary('accept-encoding').type(extname(name));
  response.sendFile(isZipped ? `${name}.gz` : name, options, (error?: Error) => {
    if (error && !response.headersSent) next();
  });
};

export function deskRouter(): Router {
  return Router()
    .get(PAGES, pagePolicy, (_request, response) =>
      response.sendFile('index.html', { root: BUILT }),
    )
    .get(/^\/desk\/[\w-]+\.(?:js|css|svg)$/, sendAsset);
}
