import type { CodeFileContent, CodeFileView } from '../../domain/captions/schemas';
import type { Api } from '../api/client';
import { hasStatus, Problem } from '../api/problem';
import type { Job, JobEvent, Picture, Preview } from '../api/types';
import type { CodeRow } from './roster';
import { isSame, type Changes } from './values';

export interface Edit {
  jobId: string;
  fields: Changes;
  release: boolean;
}

export async function readCodeFiles(api: Api, bundleId: number): Promise<CodeRow[][]> {
  const path = `/api/bundles/${bundleId}/codes`;
  const files = await api.get<CodeFileView[]>(path);
  const read = ({ name }: CodeFileView): Promise<CodeFileContent> =>
    api.get(`${path}/${encodeURIComponent(name)}`);
  return (await Promise.all(files.map(read))).map(({ codes }) => codes);
}

export function previewEdit(
  api: Api,
  { id, bundle_id }: Pick<Job, 'id' | 'bundle_id'>,
  fields: Changes,
  signal?: AbortSignal,
): Promise<Preview> {
  return api.post(`/api/bundles/${bundle_id}/preview`, { job_id: id, fields }, { signal });
}

export function release(api: Api, jobId: string): Promise<Job> {
  return api.post(`/api/jobs/${jobId}/release`);
}

/** Resolves with the job that has the edit. It may be repeated: an edit is never made twice. */
export async function sendEdit(api: Api, edit: Edit, username: string): Promise<Job> {
  const { jobId, ...body } = edit;
  if (Object.keys(edit.fields).length === 0 && edit.release) return release(api, jobId);
  try {
    return await api.post<Job>(`/api/jobs/${jobId}/edit`, body);
  } catch (error) {
    const made = hasStatus(error, 409) && (await madeEarlier(api, edit, username));
    if (made) return made;
    throw error;
  }
}

/** A request whose answer was lost has made a job, with which its repeat then conflicts. */
async function madeEarlier(api: Api, edit: Edit, username: string): Promise<Job | undefined> {
  const { uploads } = await api.get<Picture>(`/api/jobs/${edit.jobId}/picture`);
  const later = uploads.slice(uploads.findIndex(({ job_id }) => job_id === edit.jobId) + 1);
  for (const { job_id } of later.filter(({ edited_by }) => edited_by === username)) {
    const events = await api.get<JobEvent[]>(`/api/jobs/${job_id}/events`);
    const accepted = events.find(({ type }) => type === 'EditAccepted')?.data;
    const isReleased = events.some(({ type }) => type === 'JobReleased');
    if (accepted?.job_id !== edit.jobId || (edit.release && !isReleased)) continue;
    // The same user may have sent something else from another device.
    const job = await api.get<Job>(`/api/jobs/${job_id}`);
    const { metadata } = await previewEdit(api, { ...job, id: edit.jobId }, edit.fields);
    const made = accepted.fields as Changes;
    const isIn = (name: string): boolean => name in made && isSame(made[name], metadata[name]);
    if (Object.keys(edit.fields).every(isIn)) return job;
  }
  return undefined;
}

async function stateOf(api: Api, jobId: string): Promise<Job['status'] | 'replaced'> {
  const { uploads, current_job_id } = await api.get<Picture>(`/api/jobs/${jobId}/picture`);
  const own = uploads.find(({ job_id }) => job_id === jobId);
  return own && current_job_id === jobId ? own.status : 'replaced';
}

/** Looks first, as a cancel would also stop what another editor has sent a moment ago. */
export async function discard(api: Api, jobId: string): Promise<void> {
  const state = await stateOf(api, jobId);
  if (state === 'review') await api.post(`/api/jobs/${jobId}/cancel`, {});
  else if (state !== 'cancelled') throw new Problem('It has been edited or sent meanwhile.', 409);
}

export async function bringBack(api: Api, jobId: string): Promise<void> {
  if ((await stateOf(api, jobId)) === 'cancelled') await api.post(`/api/jobs/${jobId}/retry`, {});
}

export const isDiscarded = ({ status, distributions, withdrawn }: Job): boolean =>
  status === 'cancelled' && distributions.length === 0 && !withdrawn;

/** The server keeps an edit of a discarded picture, and says 201, but sends nothing. */
export const DISCARDED = 'Somebody has discarded it. Your edit is saved with it.';
