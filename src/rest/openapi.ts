import { OpenApiGeneratorV31, type RouteConfig } from '@asteasolutions/zod-to-openapi';
import { stringify } from 'yaml';
import { z } from 'zod';
import { isEmpty } from '../common/changes';
import { VERSION } from '../common/version';
import type { Operation } from './operation';
import { PROBLEM_TYPE, problemSchema } from './problems';
import { OPERATIONS } from './routes';

const INTRODUCTION = `Log in with \`POST /api/auth/login\`, then paste \`access_token\` under **Authorize**.
Create a bundle and its destinations, put rules on the bundle, and upload JPEGs by FTP to \`bundle_<id>\`.

JSON bodies may hold comments and trailing commas.`;

const JPEG = { 'image/jpeg': { schema: { type: 'string', format: 'binary' } } } as const;

export function openApiDocument(): ReturnType<OpenApiGeneratorV31['generateDocument']> {
  const routes = Object.entries(OPERATIONS).flatMap(([tag, operations]) =>
    operations.map((operation) => ({ type: 'route' as const, route: routeOf(operation, tag) })),
  );
  const bearer = { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } as const;
  return new OpenApiGeneratorV31([
    ...routes,
    { type: 'component', componentType: 'securitySchemes', name: 'bearer', component: bearer },
  ]).generateDocument({
    openapi: '3.1.0',
    info: {
      title: 'ImageBundle',
      version: VERSION,
      description: INTRODUCTION,
      license: { name: 'MIT', identifier: 'MIT' },
    },
    tags: Object.keys(OPERATIONS).map((name) => ({ name })),
  });
}

export function openApiYaml(): string {
  return stringify(openApiDocument(), { aliasDuplicateObjects: false, lineWidth: 100 });
}

function routeOf(operation: Operation, tag: string): RouteConfig {
  const { name, method, path, summary, description, anonymous, id, query, body, acceptsForm } =
    operation;
  const bodyTypes = acceptsForm
    ? ['application/json', 'application/x-www-form-urlencoded']
    : ['application/json'];
  const content = {
    ...(body && Object.fromEntries(bodyTypes.map((type) => [type, { schema: body }]))),
    ...(operation.takesPicture && JPEG),
    ...(operation.takesFile && { 'application/octet-stream': JPEG['image/jpeg'] }),
  };
  return {
    operationId: name,
    method,
    path,
    summary,
    description,
    tags: [tag],
    security: anonymous ? [] : [{ bearer: [] }],
    request: {
      params: id && z.object({ id, ...(path.includes('{name}') && { name: z.string() }) }),
      query,
      body: isEmpty(content) ? undefined : { required: !operation.bodyIsOptional, content },
    },
    responses: {
      ...successOf(operation),
      default: {
        description: 'What went wrong',
        content: { [PROBLEM_TYPE]: { schema: problemSchema } },
      },
    },
  };
}

function successOf({ answer, paged, sends, status = 200 }: Operation): RouteConfig['responses'] {
  if (sends)
    return {
      200: {
        description: 'The file',
        content: { [sends]: JPEG['image/jpeg'] },
      },
    };
  if (!answer) return { 204: { description: 'Done' } };
  const link = {
    description: 'Names the next page as `rel="next"`, if there is one.',
    schema: { type: 'string' },
  } as const;
  return {
    [status]: {
      description: paged ? 'One page' : 'Done',
      ...(paged && { headers: { Link: link } }),
      content: { 'application/json': { schema: paged ? z.array(answer) : answer } },
    },
  };
}
