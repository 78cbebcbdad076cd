import { z } from 'zod';
import { serverSchema } from '../../application/server-description';
import { AppError } from '../../common/errors';
import { idParameter } from '../../common/inputs';
import { jobSchema } from '../../domain/jobs/schemas';
import { uploadQuerySchema } from '../../application/uploads/commands';
import { uploadFilterSchema, uploadSchema } from '../../domain/uploads/schemas';
import { fileOperation, listOperation, operation } from '../operation';

export const uploadOperations = [
  listOperation({
    name: 'uploads',
    method: 'get',
    path: '/api/uploads',
    summary: 'List what came in, newest first',
    description:
      'Each file that was accepted, ignored or refused, and each refused FTP login or command, with the reason.',
    query: uploadFilterSchema,
    answer: uploadSchema,
    handle: ({ app, actor, query }) => app.queries.uploads.list(actor, query),
  }),
  fileOperation('application/octet-stream', {
    name: 'uploadFile',
    method: 'get',
    path: '/api/uploads/{id}/file',
    summary: 'Download a file that made no job, such as a RAW',
    description: '410 once it is no longer kept.',
    id: z.string(),
    handle: ({ app, actor, id }) => app.queries.uploads.file(actor, id),
  }),
  operation({
    name: 'uploadPicture',
    method: 'post',
    path: '/api/bundles/{id}/uploads',
    summary: 'Upload a JPEG',
    description:
      'The body is the file itself. Once this has answered, no crash can lose the picture.',
    status: 201,
    id: idParameter,
    query: uploadQuerySchema,
    takesPicture: true,
    answer: jobSchema,
    handle({ app, actor, id, query, picture }) {
      if (!picture) throw new AppError('invalid', 'The body must be a JPEG');
      return app.commands.uploads.upload(actor, id, query, picture);
    },
  }),
  operation({
    name: 'server',
    method: 'get',
    path: '/api/server',
    summary: 'What to type into a camera',
    answer: serverSchema,
    handle: ({ app }) => Promise.resolve(app.queries.server()),
  }),
];
