import { Router } from 'express';
import swaggerUi from 'swagger-ui-express';
import { openApiDocument, openApiYaml } from './openapi';

const SESSION_NOTE =
  '**Signed in to [the desk](/)? Then "Try it out" runs as you, with no token to copy.** Otherwise:';

interface SwaggerRequest {
  url: string;
  headers: Record<string, string>;
}

declare const location: { origin: string };

/**
 * Gives a request the token of the desk's session, unless it has one from Authorize. Asking each
 * time follows a sign-in or sign-out in another tab.
 *
 * Its source is sent to the browser, so it can use nothing else from this file.
 */
async function withDeskSession(request: SwaggerRequest): Promise<SwaggerRequest> {
  const { origin, pathname } = new URL(request.url, location.origin);
  const needsToken =
    origin === location.origin && /^\/api\/(?!auth\/(login|refresh|logout))/.test(pathname);
  if (!needsToken || new Headers(request.headers).has('authorization')) return request;
  const answer = await fetch('/api/auth/refresh', { method: 'POST' }).catch(() => undefined);
  if (answer?.ok) {
    const { access_token } = (await answer.json()) as { access_token: string };
    request.headers.Authorization = `Bearer ${access_token}`;
  }
  return request;
}

/** Swagger UI, served whole from here so that it works offline, and the document behind it. */
export function docsRouter(): Router {
  const document = openApiDocument();
  const description = `${SESSION_NOTE}\n\n${document.info.description ?? ''}`;
  const shown = { ...document, info: { ...document.info, description } };
  const options = {
    customSiteTitle: 'ImageBundle API',
    customCss: '.swagger-ui .topbar { display: none }',
    swaggerOptions: {
      validatorUrl: null,
      defaultModelsExpandDepth: 0,
      requestInterceptor: withDeskSession,
    },
  };
  return Router()
    .get('/openapi.json', (_request, response) => response.json(document))
    .get('/openapi.yaml', (_request, response) =>
      response.type('application/yaml').send(openApiYaml()),
    )
    .use('/docs', swaggerUi.serveFiles(shown, options))
    .get('/docs', swaggerUi.setup(shown, options));
}
