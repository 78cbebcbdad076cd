import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { StartupError, systemCodeOf } from '../../common/errors';
import { decodeEvent } from '../../stores/event-encoding';
import { chunksOf, digestOf, linesOf, namesIn, type Digest } from './files';
import type { PortableEvent } from './log-copy';
import type { Progress } from './progress';

// A backup is a folder. The manifest is written last and vouches for the index, which vouches for every other file.
export const MANIFEST = 'manifest.json';
export const INDEX = 'files.jsonl';
export const EVENTS = 'events.jsonl';
export const FORMAT = { format: 'imagebundle-backup', version: 1 } as const;

const FAULTS_NAMED = 10;

const count = z.int().min(0);
const digestSchema = z.object({ size: count, sha256: z.string().regex(/^[0-9a-f]{64}$/) });
const formatSchema = z.object({ format: z.literal(FORMAT.format), version: z.int().min(1) });
const manifestSchema = formatSchema.extend({
  release: z.string(),
  created_at: z.string(),
  events: count,
  files: count,
  index: digestSchema,
});
const entrySchema = digestSchema.extend({
  path: z
    .string()
    .regex(/^(events\.jsonl|secret\.key|(originals|memos|galleries|tls)\/.+)$/)
    .refine((path) => !path.split('/').includes('..')),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type Entry = z.infer<typeof entrySchema>;

export async function readManifest(folder: string): Promise<Manifest> {
  const names = await namesIn(folder);
  if (!names.includes(MANIFEST)) {
    throw new StartupError(
      names.includes(EVENTS)
        ? `The backup ${folder} is incomplete: it has no ${MANIFEST}, which is written last`
        : `There is no ImageBundle backup in ${folder}`,
    );
  }
  const json = parseJson(await readFile(join(folder, MANIFEST), 'utf8'));
  const version = formatSchema.safeParse(json).data?.version ?? FORMAT.version;
  if (version > FORMAT.version) {
    throw new StartupError(
      `The backup ${folder} has format ${version}, and this release knows ${FORMAT.version}. Upgrade ImageBundle`,
    );
  }
  const manifest = manifestSchema.safeParse(json).data;
  if (!manifest) throw damaged(folder, [`${MANIFEST} is cut or altered`]);
  return manifest;
}

export async function* entriesOf(folder: string): AsyncGenerator<Entry> {
  let number = 0;
  for await (const line of linesOf(join(folder, INDEX))) {
    number++;
    const entry = entrySchema.safeParse(parseJson(line)).data;
    if (!entry) throw damaged(folder, [`line ${number} of ${INDEX} names no file of a backup`]);
    yield entry;
  }
}

export async function* eventsOf(folder: string): AsyncGenerator<PortableEvent> {
  for await (const line of linesOf(join(folder, EVENTS))) yield JSON.parse(line) as PortableEvent;
}

/** Reads every byte. Rejects with what is missing, cut or altered, or with an event of a newer release. */
export async function verifyBackup(
  folder: string,
  manifest: Manifest,
  progress: Progress,
): Promise<void> {
  const indexFault = await faultOf(folder, { path: INDEX, ...manifest.index });
  if (indexFault) throw damaged(folder, [indexFault]);

  progress.step('Checking files', manifest.files);
  const faults: string[] = [];
  for await (const entry of entriesOf(folder)) {
    const fault = await faultOf(folder, entry);
    if (fault) faults.push(fault);
    progress.advance();
  }
  if (faults.length > 0) throw damaged(folder, faults);

  progress.step('Checking events', manifest.events);
  let events = 0;
  for await (const event of eventsOf(folder)) {
    decodeEvent({ ...event, position: '' });
    events++;
    progress.advance();
  }
  if (events !== manifest.events)
    throw damaged(folder, [`${MANIFEST} counts ${manifest.events} events, not ${events}`]);
}

async function faultOf(folder: string, { path, size, sha256 }: Entry): Promise<string | undefined> {
  let found: Digest;
  try {
    found = await digestOf(chunksOf(join(folder, path)));
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === undefined) throw error;
    return code === 'ENOENT' ? `${path} is missing` : `${path} cannot be read (${code})`;
  }
  if (found.size < size) return `${path} is cut (${found.size} of ${size} bytes)`;
  return found.sha256 === sha256 ? undefined : `${path} does not match its checksum`;
}

function damaged(folder: string, faults: string[]): StartupError {
  const more = faults.length > FAULTS_NAMED ? [`and ${faults.length - FAULTS_NAMED} more`] : [];
  const list = [...faults.slice(0, FAULTS_NAMED), ...more].join('; ');
  return new StartupError(`The backup ${folder} is damaged: ${list}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
