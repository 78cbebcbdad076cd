import { isMisreading, withoutControls } from '../charsets';
import { copiesAt, damageTo, itemsAt, type Picture } from '../read/picture';
import { WRITABLE_FIELDS } from '../read/reading';
import { sameItems } from '../values';

// A rewrite turns legacy IIM into UTF-8. These keep the fields that no edit names right through
// that, and tell which tags they changed.

const IN_BOTH = WRITABLE_FIELDS.flatMap(({ iim, xmp, maxBytes }) =>
  iim && xmp && maxBytes ? [{ id: iim, address: `xmp:${xmp}`, maxBytes }] : [],
);

/** Where XMP shows that the legacy charset was the wrong guess, the guess must not be made final. */
export function repairMisreadIim(picture: Picture): string[] {
  const changed: string[] = [];
  for (const block of picture.iim.blocks.filter((each) => each.usedLegacyCharset)) {
    for (const { id, address } of IN_BOTH) {
      const inXmp = itemsAt(picture, address);
      const items = block.get(id);
      const repaired = items.map((item, index) => {
        const text = inXmp[index];
        return text && isMisreading(item, text, picture.legacyCharset) ? text : item;
      });
      if (sameItems(repaired, items)) continue;
      block.set(id, repaired);
      changed.push(`iim:${id}`);
    }
  }
  return changed;
}

/** A value that kept to its limit can pass it as UTF-8. It is cut, and XMP gets all of it. */
export function cutGrownIim(picture: Picture, named: readonly string[]): string[] {
  if (damageTo(picture, 'xmp') || named.some((name) => /^xmp(:|$)/.test(name))) return [];
  const changed: string[] = [];
  for (const block of picture.iim.blocks) {
    for (const { id, address, maxBytes } of IN_BOTH) {
      const items = block.get(id);
      const hasGrown = block.asRead.some(
        ({ id: stored, bytes, text = '' }) =>
          stored === id &&
          bytes.length <= maxBytes &&
          Buffer.byteLength(text) > maxBytes &&
          items.includes(text.trim()),
      );
      if (!hasGrown) continue;
      const whole = itemsAt(picture, `iim:${id}`).map(withoutControls);
      if (itemsAt(picture, address).length === 0) copiesAt(picture, address)[0]?.[0].set(whole);
      block.set(id, items);
      changed.push(`iim:${id}`, address);
    }
  }
  return changed;
}
