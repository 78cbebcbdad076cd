import type { UseQueryResult } from '@tanstack/react-query';
import type { CodeFileContent, CodeFileView, TemplateView } from '../../domain/captions/schemas';
import type { Api } from '../api/client';
import { jsonOf } from '../api/http';
import { useResource } from '../api/queries';
import type { Bundle, Transform } from '../api/types';
import { withArrival } from './version';

export type { CodeFileView as CodeFile, TemplateView as Template };

/** Files go byte for byte, as only the server can tell how a spreadsheet encoded them. */
const AS_BYTES = { type: 'application/octet-stream', patienceMs: 60_000 };

const bundlePath = (id: number): string => `/api/bundles/${id}`;
const codesPath = (id: number, name: string): string =>
  `${bundlePath(id)}/codes/${encodeURIComponent(name)}`;

/** Into the rules as they are now, which may have been changed on another device. */
export async function saveArrival(api: Api, id: number, transforms: Transform[]): Promise<Bundle> {
  const { rules } = await api.get<Bundle>(bundlePath(id));
  return api.put(bundlePath(id), { rules: withArrival(rules, transforms) });
}

export function saveSettings(
  api: Api,
  id: number,
  settings: Partial<Pick<Bundle, 'review' | 'code_delimiter'>>,
): Promise<Bundle> {
  return api.put(bundlePath(id), settings);
}

export function readTemplate(api: Api, id: number, file: Blob): Promise<TemplateView> {
  return api.post(`${bundlePath(id)}/template`, file, AS_BYTES);
}

export function useCodeFiles(id: number): UseQueryResult<CodeFileView[]> {
  return useResource(`${bundlePath(id)}/codes`);
}

export function useCodeFile(id: number, name: string): UseQueryResult<CodeFileContent> {
  return useResource(codesPath(id, name));
}

export async function saveCodeFile(
  api: Api,
  id: number,
  name: string,
  body: Blob,
): Promise<CodeFileView> {
  return jsonOf(await api.call(codesPath(id, name), { ...AS_BYTES, method: 'PUT', body }));
}

export function deleteCodeFile(api: Api, id: number, name: string): Promise<void> {
  return api.delete(codesPath(id, name));
}
