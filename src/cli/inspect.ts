import { stat } from 'node:fs/promises';
import { messageOf, systemCodeOf } from '../common/errors';
import { createMetadataEngine } from '../metadata/engine';
import type { Inspection, LegacyCharset, MetadataEngine } from '../domain/fields/types';
import { asJson, asText, type Report } from './inspect-output';

export interface InspectOptions {
  json?: boolean;
  charset: LegacyCharset;
}

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EACCES', 'permission is denied'],
]);

export async function inspect(files: string[], { json, charset }: InspectOptions): Promise<void> {
  // A reader such as `head` may leave before we are done.
  process.stdout.on('error', (error) => {
    if (systemCodeOf(error) !== 'EPIPE') throw error;
  });
  const engine = createMetadataEngine();
  const reports: Report[] = [];
  try {
    for (const [index, file] of files.entries()) {
      if (!process.stdout.writable) break;
      const report = { file, ...(await inspectionOf(engine, file, charset)) };
      if (report.findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
      if (json) reports.push(report);
      else process.stdout.write(`${index > 0 ? '\n' : ''}${asText(report)}\n`);
    }
    if (json) process.stdout.write(`${asJson(reports)}\n`);
  } finally {
    await engine.close();
  }
}

/** A file that cannot be read is a finding like any other, so that the next file still is. */
async function inspectionOf(
  engine: MetadataEngine,
  file: string,
  legacyCharset: LegacyCharset,
): Promise<Inspection> {
  try {
    if (!(await stat(file)).isFile()) throw new Error('it is a folder, a pipe or a device');
    return await engine.inspect(file, { legacyCharset });
  } catch (error) {
    const reason = REASONS.get(systemCodeOf(error) ?? '') ?? messageOf(error);
    const message = `The file cannot be read: ${reason}.`;
    return {
      metadata: {},
      unreadable: {},
      warnings: [],
      tags: [],
      findings: [{ code: 'file_unreadable', severity: 'error', message, address: null }],
    };
  }
}
