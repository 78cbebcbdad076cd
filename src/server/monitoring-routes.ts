import { Router, type Request } from 'express';
import type { Registry } from 'prom-client';
import type { Health } from './health';
import { requireAdmin, type Actor } from '../domain/users/actor';
import type { Authentication } from '../application/users/authentication';
import { addressOf } from '../rest/visitor';

export function monitoringRouter(
  authentication: Authentication,
  health: Health,
  metrics: Registry,
): Router {
  /** Prometheus cannot renew a token, so this one route takes a name and password too. */
  async function scraper(request: Request): Promise<Actor> {
    const authorization = request.get('Authorization');
    const basic = /^Basic +(\S+)$/i.exec(authorization ?? '')?.[1];
    if (basic === undefined) return authentication.actorOf(authorization);
    const [username = '', ...rest] = Buffer.from(basic, 'base64').toString().split(':');
    return authentication.verify('username', username, rest.join(':'), addressOf(request));
  }

  return Router()
    .get('/livez', (_request, response) => response.json({ status: 'ok' }))
    .get('/healthz', async (_request, response) => {
      const report = await health.report();
      response
        .status(report.status === 'ok' ? 200 : 503)
        .set('Cache-Control', 'no-store')
        .json(report);
    })
    .get('/metrics', async (request, response) => {
      requireAdmin(await scraper(request), 'read the metrics');
      const text = await metrics.metrics();
      response.type(metrics.contentType).send(text);
    });
}
