import { isUtf8 } from 'node:buffer';
import { decode } from 'iconv-lite';

export interface Command {
  verb: string;
  /** All that follows the first space, exactly as typed. */
  argument: string;
  /** The line was not UTF-8, and was read as cp1252. */
  isLegacy: boolean;
}

export type Line = Command | 'too_long';

/** Turns the bytes of a control connection into commands, however they are split. */
export class CommandReader {
  /** The unfinished line, one character per byte. */
  private pending = '';
  private skipping = false;

  constructor(private readonly maxLineBytes: number) {}

  push(chunk: Buffer): Line[] {
    const lines: Line[] = [];
    // A bare CR ends a line too: ftplib sends the LF of ABOR as urgent data, which never shows.
    for (const [index, piece] of chunk
      .toString('latin1')
      .split(/[\r\n]/)
      .entries()) {
      if (index > 0) {
        const command = parse(this.pending);
        if (command) lines.push(command);
        this.pending = '';
        this.skipping = false;
      }
      if (!this.skipping) this.pending += piece;
      if (this.pending.length > this.maxLineBytes) {
        lines.push('too_long');
        this.pending = '';
        this.skipping = true;
      }
    }
    return lines;
  }
}

function parse(raw: string): Command | undefined {
  // Telnet's interrupt and synch come before ABOR, and Telnet doubles the byte FF.
  const line = raw.replace(/^[\xf0-\xff ]+/, '').replaceAll('\xff\xff', '\xff');
  if (line === '') return undefined;
  const bytes = Buffer.from(line, 'latin1');
  const isLegacy = !isUtf8(bytes);
  const text = isLegacy ? decode(bytes, 'cp1252') : bytes.toString('utf8');
  const [verb = ''] = text.split(' ', 1);
  return { verb: verb.toUpperCase(), argument: text.slice(verb.length + 1), isLegacy };
}
