import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { readFile, symlink, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ExifTool, ExifToolTask } from 'exiftool-vendored';
import { z } from 'zod';
import { decode } from '../charsets';
import { carrierOf, MARKER, parseHeader, type Segment } from '../../jpeg/segments';
import type { LegacyCharset } from '../../domain/fields/types';

export interface Tag {
  /** The format, such as `EXIF` or `MakerNotes`. */
  family: string;
  /** The place within it, such as `IFD0` or `Canon`. */
  group: string;
  /** Its number in that place, if it has one. */
  id?: number;
  name: string;
  values: string[];
}

const READ_ARGS = [
  ...['-json', '-duplicates', '-G0:1:4:7', '--printConv', '-EXIF:all', '--composite'],
  // Keeps 1e3, 12.50 and true as text.
  ...['-api', 'StructFormat=JSONQ'],
  // Text that is not UTF-8 then comes as base64, where otherwise its letters become "?".
  '-binary',
];
const SCOPES = {
  fields: [
    ...['-Error', '-Warning', '--ThumbnailImage'],
    ...['-MakerNotes:*Serial*', '-MakerNotes:PreviewImage*', '-MakerNotes:HiddenDataOffset'],
  ],
  everything: ['-unknown', '-MakerNotes:all'],
};
const LIST_ARGS = [
  ...['-json', '-duplicates', '-unknown', '-G0:1:4', '-api', 'StructFormat=JSONQ'],
  ...['-all', '--System:all', '--XMP:all', '--IPTC:all', '--ExifToolVersion', '--composite'],
];
const WRITE_ARGS = ['-overwrite_original', '-escapeHTML', '--printConv', '-ignoreMinorErrors'];

/** A little-endian directory with one tag: Orientation is 1. */
const SAMPLE_EXIF: Segment = {
  marker: MARKER.app1,
  data: Buffer.from(
    '457869660000' + '49492a0008000000' + '0100' + '120103000100000001000000' + '00000000',
    'hex',
  ),
};

const jsonOutput = z.array(z.record(z.string(), z.unknown()));

/** Runs exactly the arguments given; the library's own tasks add MWG and re-encode values. */
class PlainTask extends ExifToolTask<{ output: string; complaints: string[] }> {
  protected parse(output: string): { output: string; complaints: string[] } {
    return { output, complaints: [...this.errors, ...this.warnings] };
  }
}

/** `-TAG=value` for each value, or the removal of the tag. Only letters and digits go as they are. */
export function assignments(tag: string, values: readonly string[]): string[] {
  // Windows' tags are UTF-16, which ExifTool takes for UCS-2: an emoji must go as its two halves.
  const others = /:XP[a-z]+$/i.test(tag) ? /[^A-Za-z0-9]/g : /[^A-Za-z0-9]/gu;
  const escape = (text: string) =>
    text.replace(others, (character) => `&#${character.codePointAt(0) ?? 0};`);
  return values.length > 0 ? values.map((value) => `-${tag}=${escape(value)}`) : [`-${tag}=`];
}

/** Warm ExifTool processes. They see only scratch files with names of our making. */
export class ExifToolPool {
  private readonly exiftool = new ExifTool({
    maxProcs: 2,
    exiftoolEnv: { PERL5LIB: __dirname, PERL5OPT: '-MExitAtEndOfInput' },
    taskTimeoutMillis: 20_000,
    maxTasksPerProcess: 5000,
    // By default a process ends after five minutes, and the next picture waits for a new one.
    maxProcAgeMillis: 0,
    // The second process is wanted as soon as two blocks are waiting.
    minDelayBetweenSpawnMillis: 0,
    // By default "{ready}" ends a task wherever it appears, even inside a caption.
    pass: /(?<=^|\n)\{ready\}\r?\n/,
    fail: /(?<=^|\n)\{ready\}\r?\n/,
  });
  private writableExifTags: Set<string> | undefined;

  constructor() {
    // The library decodes each chunk of output by itself, which garbles a letter that spans two.
    this.exiftool.on('childStart', (child) => child.proc.stdout?.setEncoding('utf8'));
  }

  /** The tags of one EXIF block. */
  async read(
    block: readonly Segment[],
    legacyCharset: LegacyCharset,
    scope: keyof typeof SCOPES = 'fields',
  ): Promise<Tag[]> {
    return withScratchFile(async (path) => {
      writeScratch(path, carrierOf(block));
      return this.tagsIn(path, [...READ_ARGS, ...SCOPES[scope]], legacyCharset);
    });
  }

  /** Every tag of a whole file apart from IIM and XMP, worded for people, and ExifTool's complaints. */
  async list(path: string): Promise<Tag[]> {
    return withScratchFile(async (link) => {
      await symlink(resolve(path), link);
      return this.tagsIn(link, LIST_ARGS, 'cp1252');
    });
  }

  /** The segments of one block after `args` have been applied to it. */
  async write(block: readonly Segment[], args: readonly string[]): Promise<Segment[]> {
    return withScratchFile(async (path) => {
      writeScratch(path, carrierOf(block));
      await this.writeFile(path, args);
      return parseHeader(await readFile(path)).segments;
    });
  }

  async writeFile(scratchPath: string, args: readonly string[]): Promise<void> {
    // Not retried: the first attempt may have been applied.
    const { output, complaints } = await this.run([...WRITE_ARGS, ...args, scratchPath], false);
    if (!/^\s*1 image files (updated|unchanged)/m.test(output)) throw failure(complaints);
  }

  /** False also for what only looks like a tag, such as Geotag, which would open a file. */
  async isWritableExifTag(name: string): Promise<boolean> {
    if (!this.writableExifTags) {
      const { output } = await this.run(['-listw', '-EXIF:all']);
      const names = output.slice(output.indexOf(':') + 1).toLowerCase();
      this.writableExifTags = new Set(names.trim().split(/\s+/));
    }
    return this.writableExifTags.has(name.toLowerCase());
  }

  /** Has a process load its code ahead of the first picture. A failure shows again when that is read. */
  warmUp(): void {
    this.read([SAMPLE_EXIF], 'cp1252').catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.exiftool.end();
  }

  private async tagsIn(path: string, args: string[], charset: LegacyCharset): Promise<Tag[]> {
    const { output, complaints } = await this.run([...args, path]);
    const [file] = jsonOutput.parse(JSON.parse(output.trim() || '[]'));
    if (!file) throw failure(complaints);
    return tagsOf(file, charset).filter(({ name }) => name !== '');
  }

  private run(args: string[], retry = true): Promise<{ output: string; complaints: string[] }> {
    const task = () => new PlainTask(['-charset', 'filename=utf8', ...args]);
    return this.exiftool.enqueueTask(task, retry);
  }
}

export async function withScratchFile<Result>(
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const path = join(tmpdir(), `imagebundle-${randomUUID()}.jpg`);
  try {
    return await use(path);
  } finally {
    await unlink(path).catch(() => undefined);
  }
}

/** A few KB, never synced: three trips to the thread pool would cost more than the write. */
function writeScratch(path: string, bytes: Buffer): void {
  writeFileSync(path, bytes, { flag: 'wx', mode: 0o600 });
}

function failure(complaints: string[]): Error {
  const reasons = complaints.map((line) =>
    line.replace(/ - \S*imagebundle-[\w-]+\.jpg$/, '').replaceAll('&#39;', "'"),
  );
  return new Error(`ExifTool failed: ${reasons.join('; ') || 'it gave no reason'}`);
}

function tagsOf(file: Record<string, unknown>, legacyCharset: LegacyCharset): Tag[] {
  return Object.entries(file).map(([key, value]) => {
    const [family = '', ...rest] = key
      .split(':')
      .filter((part) => !/^(Copy\d+|ID-.*)?$/.test(part));
    const id = Number(/:ID-(\d+):/.exec(key)?.[1]);
    const values = [value]
      .flat()
      .filter((item) => typeof item === 'string')
      .map((text) => decoded(text, legacyCharset).trim())
      .filter(Boolean);
    return { family, group: rest.at(-2) ?? family, id, name: rest.at(-1) ?? '', values };
  });
}

/** ExifTool does not escape a text that itself begins with "base64:", but only encodes what is not UTF-8. */
function decoded(text: string, legacyCharset: LegacyCharset): string {
  const bytes = Buffer.from(/^base64:([\w+/]+=*)$/.exec(text)?.[1] ?? '', 'base64');
  if (isUtf8(bytes)) return text;
  // From Windows' tags, each half of an emoji comes encoded by itself.
  const hasHalves = /\xed[\xa0-\xaf].\xed[\xb0-\xbf]/s.test(bytes.toString('latin1'));
  return decode(bytes, hasHalves ? 'cesu8' : legacyCharset).replaceAll('\0', '');
}
