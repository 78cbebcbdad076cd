import { describeField } from '../fields/fields';
import type { Metadata } from '../fields/types';
import { itemsOf } from './text';

export const BRACES = /\{([^{}]+)\}/g;

function isField(name: string): boolean {
  return !('problem' in describeField(name));
}

/** The fields and addresses that `value` names in braces. Other braces are text. */
export function variablesIn(value: string): string[] {
  if (!value.includes('{')) return [];
  return Array.from(value.matchAll(BRACES), ([, name = '']) => name).filter(isField);
}

/** An absent field gives nothing, and a list its items with commas between them. */
export function fillText(value: string, metadata: Metadata): string {
  return value.replace(BRACES, (braces, name: string) =>
    isField(name) ? itemsOf(metadata[name]).join(', ') : braces,
  );
}

/** As `fillText`, but a value that is only a variable gives each item of that field. */
export function fillItems(value: string, metadata: Metadata): string[] {
  const [name] = variablesIn(value);
  return name && value === `{${name}}` ? itemsOf(metadata[name]) : [fillText(value, metadata)];
}
