import { AppError, notFound } from '../../common/errors';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireOwned, requireReadable } from '../../domain/bundles/access';
import type { Bundle } from '../../domain/bundles/decider';
import { parseCodeFile } from '../../domain/captions/code-file';
import type { CodeFileEntry } from '../../domain/captions/events';
import {
  codeFileNameSchema,
  type CodeFileContent,
  type CodeFileView,
  type TemplateView,
} from '../../domain/captions/schemas';
import { importTemplate, TEMPLATE_ADDRESSES } from '../../domain/captions/template';
import type { MetadataEngine } from '../../domain/fields/types';
import { variablesOf } from '../../domain/rules/transforms';
import type { Actor } from '../../domain/users/actor';
import type { Streams } from '../log/streams';
import type { CodeStore } from './code-store';
import { savedText } from './saved-text';

interface Dependencies {
  streams: Streams;
  codes: CodeStore;
  engine: MetadataEngine;
  settings: { MAX_CODE_FILE_BYTES: number };
}

const MOST_CODE_FILES = 100;

/** The files that captions are made from: a bundle's code files, and templates. */
export class CaptionFiles {
  constructor(private readonly deps: Dependencies) {}

  async saveCodes(
    actor: Actor,
    bundleId: number,
    givenName: unknown,
    bytes: Buffer,
  ): Promise<CodeFileView> {
    const { streams, codes } = this.deps;
    const missing = notFound('Bundle', bundleId);
    const { legacyCharset } = requireOwned(actor, await streams.bundles.load(bundleId), missing);
    const name = nameOf(givenName);
    const saved = savedText(
      this.#withinLimit(bytes),
      legacyCharset,
      'Save it as tab-delimited text, or paste its rows.',
    );
    const { rows, warnings } = parseCodeFile(saved.text);
    if (rows.length === 0) {
      throw new AppError(
        'invalid',
        'The file has no codes. Each row is a code, a tab, and its replacement',
      );
    }
    const count = new Set(rows.map(([code]) => code)).size;
    const file = {
      name,
      count,
      warnings: [...saved.warnings, ...warnings],
      ...(await codes.save(rows)),
    };
    const bundle = await streams.bundles.execute(bundleId, (state) => {
      const others = requireOwned(actor, state, missing).codeFiles.filter(
        (each) => each.name !== name,
      );
      if (others.length >= MOST_CODE_FILES)
        throw new AppError('conflict', `A bundle may have ${MOST_CODE_FILES} code files`);
      return [{ type: 'CodeFileSaved', at: now(), bundleId, file }];
    });
    return viewOf(fileNamed(bundle, name));
  }

  async deleteCodes(actor: Actor, bundleId: number, givenName: unknown): Promise<void> {
    await this.deps.streams.bundles.execute(bundleId, (state) => {
      const { name } = fileNamed(
        requireOwned(actor, state, notFound('Bundle', bundleId)),
        nameOf(givenName),
      );
      return [{ type: 'CodeFileDeleted', at: now(), bundleId, name }];
    });
  }

  /** The one that wins is the last. */
  async listCodes(actor: Actor, bundleId: number): Promise<CodeFileView[]> {
    return (await this.#readable(actor, bundleId)).codeFiles.map(viewOf);
  }

  async getCodes(actor: Actor, bundleId: number, givenName: unknown): Promise<CodeFileContent> {
    const file = fileNamed(await this.#readable(actor, bundleId), nameOf(givenName));
    const rows = await this.deps.codes.rowsOf(file);
    return {
      ...viewOf(file),
      codes: rows.map(([code, ...replacements]) => ({ code, replacements })),
    };
  }

  /** Saves nothing. */
  async readTemplate(actor: Actor, bundleId: number, bytes: Buffer): Promise<TemplateView> {
    const bundle = await this.#readable(actor, bundleId);
    const { legacyCharset, rules } = bundle;
    const advice =
      'Send the .xmp file that Photo Mechanic or Bridge saves for a metadata template.';
    const { text, warnings } = savedText(this.#withinLimit(bytes), legacyCharset, advice);
    if (!text.includes('RDF')) throw new AppError('invalid', `The file is not XMP. ${advice}`);
    const read = await this.deps.engine.readXmp(Buffer.from(text), {
      legacyCharset,
      addresses: TEMPLATE_ADDRESSES,
    });
    const [damage] = Object.values(read.unreadable);
    if (damage) throw new AppError('invalid', damage);
    const template = importTemplate(read.metadata, read.tags, await this.deps.codes.of(bundle));
    const needsVersion2 = template.arrival_transforms.some(
      (each) => variablesOf(each, 2).length > variablesOf(each, 1).length,
    );
    if (needsVersion2 && rules.version !== 2)
      warnings.push('Its variables need "version": 2 in the rules.');
    return { ...template, warnings: [...warnings, ...template.warnings] };
  }

  #withinLimit(bytes: Buffer): Buffer {
    const limit = this.deps.settings.MAX_CODE_FILE_BYTES;
    if (bytes.length > limit)
      throw new AppError('too_large', `The file is over the limit of ${limit} bytes`);
    return bytes;
  }

  async #readable(actor: Actor, id: number): Promise<Bundle> {
    return requireReadable(actor, await this.deps.streams.bundles.load(id), id);
  }
}

function nameOf(given: unknown): string {
  return parseInput(codeFileNameSchema, given, ['name']).normalize('NFC');
}

function fileNamed(bundle: Bundle | undefined, name: string): CodeFileEntry {
  const file = bundle?.codeFiles.find((each) => each.name === name);
  if (!file) throw notFound('Code file', name);
  return file;
}

function viewOf({ name, count, warnings, savedAt }: CodeFileEntry): CodeFileView {
  return { name, count, warnings, saved_at: savedAt };
}
