import { z } from 'zod';
import { idParameter } from '../../common/inputs';
import {
  codeFileContentSchema,
  codeFileSchema,
  editSchema,
  templateSchema,
} from '../../domain/captions/schemas';
import { jobSchema } from '../../domain/jobs/schemas';
import { fileOperation, operation } from '../operation';

export const captionOperations = [
  operation({
    name: 'editJob',
    method: 'post',
    path: '/api/jobs/{id}/edit',
    summary: 'Change its fields',
    description:
      'Makes a new job with the same original and all edits so far, which is routed anew. 409 if the job is not current, or is withdrawn.',
    status: 201,
    id: z.string(),
    body: editSchema,
    answer: jobSchema,
    handle: ({ app, actor, id, body }) => app.commands.edits.edit(actor, id, body),
  }),
  operation({
    name: 'releaseJob',
    method: 'post',
    path: '/api/jobs/{id}/release',
    summary: 'Take it out of review, and send it',
    status: 202,
    id: z.string(),
    answer: jobSchema,
    handle: ({ app, actor, id }) => app.commands.edits.release(actor, id),
  }),
  fileOperation('audio/wav', {
    name: 'jobMemo',
    method: 'get',
    path: '/api/jobs/{id}/memo',
    summary: "Download the picture's voice memo",
    id: z.string(),
    handle: ({ app, actor, id }) => app.queries.jobDetails.memo(actor, id),
  }),
  operation({
    name: 'codeFiles',
    method: 'get',
    path: '/api/bundles/{id}/codes',
    summary: "List a bundle's code files",
    description: 'In the order in which they were saved. Where two have a code, the later wins.',
    id: idParameter,
    answer: z.array(codeFileSchema),
    handle: ({ app, actor, id }) => app.captionFiles.listCodes(actor, id),
  }),
  operation({
    name: 'codeFile',
    method: 'get',
    path: '/api/bundles/{id}/codes/{name}',
    summary: 'Get a code file, with its codes',
    id: idParameter,
    answer: codeFileContentSchema,
    handle: ({ app, actor, id, name }) => app.captionFiles.getCodes(actor, id, name),
  }),
  operation({
    name: 'saveCodeFile',
    method: 'put',
    path: '/api/bundles/{id}/codes/{name}',
    summary: 'Save a code replacement file',
    description:
      'The body is the file: on each row a code and its replacements, separated by tabs.',
    id: idParameter,
    takesFile: true,
    answer: codeFileSchema,
    handle: ({ app, actor, id, name, file }) => app.captionFiles.saveCodes(actor, id, name, file),
  }),
  operation({
    name: 'deleteCodeFile',
    method: 'delete',
    path: '/api/bundles/{id}/codes/{name}',
    summary: 'Delete a code file',
    id: idParameter,
    handle: ({ app, actor, id, name }) => app.captionFiles.deleteCodes(actor, id, name),
  }),
  operation({
    name: 'readTemplate',
    method: 'post',
    path: '/api/bundles/{id}/template',
    summary: 'Turn a Photo Mechanic or Bridge template into arrival transforms',
    description: 'The body is the `.xmp` file. Nothing is saved.',
    id: idParameter,
    takesFile: true,
    answer: templateSchema,
    handle: ({ app, actor, id, file }) => app.captionFiles.readTemplate(actor, id, file),
  }),
];
