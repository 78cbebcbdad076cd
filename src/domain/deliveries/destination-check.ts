import type { DestinationSettings } from '../destinations/events';
import { fitted } from '../destinations/image-size';
import { dimensionFields } from '../fields/dimensions';
import { fieldNamed } from '../fields/fields';
import type { Reading } from '../fields/types';
import { whyUnknown } from '../rules/conditions';
import { fieldsInTemplate, nameFromTemplate } from '../rules/filename-template';
import { fieldsRequired, unmetRequirements, whatIsUnmet, type Unmet } from '../rules/requirements';

/** Reads a picture's fields, and these tag addresses. */
export type Reader = (addresses: string[]) => Promise<Reading>;

export interface DestinationCheck {
  /** Before any number is added for a clash. */
  remoteName: string;
  heldBecause?: string;
  /** Set if it is held for requirements. */
  unmet?: Unmet;
}

/** Names a picture for a destination and checks its requirements. Deliveries and the preview both use this. */
export async function checkForDestination(
  {
    filenameTemplate,
    requirements,
    image,
    type,
  }: Pick<DestinationSettings, 'type' | 'filenameTemplate' | 'requirements' | 'image'>,
  picture: { filename: string; original: Reader; rewritten: Reader },
): Promise<DestinationCheck> {
  let remoteName = picture.filename;
  if (filenameTemplate !== null) {
    const fields = fieldsInTemplate(filenameTemplate);
    // A client is shown nothing that its own copy has lost.
    const read = type === 'gallery' || type === 'mail' ? picture.rewritten : picture.original;
    const source = await read(addressesAmong(fields));
    const unknown = fields.find((field) => field in source.unreadable);
    if (unknown !== undefined)
      return {
        remoteName,
        heldBecause: `The file name needs {${unknown}}, but ${whyUnknown(unknown, source)}`,
      };
    remoteName = nameFromTemplate(filenameTemplate, picture.filename, source.metadata);
  }
  if (requirements.length === 0) return { remoteName };

  const copy = await picture.rewritten(addressesAmong(fieldsRequired(requirements)));
  const size = { width: Number(copy.metadata.width), height: Number(copy.metadata.height) };
  // Until its delivery, a copy has not been resized.
  const resized = image && size.width > 0 && dimensionFields(fitted(size, image.long_edge));
  const named = { ...copy, metadata: { ...copy.metadata, ...resized, filename: remoteName } };
  const reasons = unmetRequirements(requirements, named);
  if (reasons.length === 0) return { remoteName };
  return { remoteName, heldBecause: reasons.join('; '), unmet: whatIsUnmet(requirements, named) };
}

function addressesAmong(fields: string[]): string[] {
  return [...new Set(fields)].filter((field) => !fieldNamed(field));
}
