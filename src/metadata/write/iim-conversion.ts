import { isMisreading, withoutControls } from '../charsets';
import { copiesAt, damageTo, itemsAt, type Picture } from '../read/picture';
import { WRITABLE_FIELDS } from '../read/reading';

// A rewrite turns legacy IIM into UTF-8. These keep the fields that no edit names right through that.

const IN_BOTH = WRITABLE_FIELDS.flatMap(({ iim, xmp, maxBytes }) =>
  iim && xmp && maxBytes ? [{ id: iim, address: `xmp:${xmp}`, maxBytes }] : [],
);

/** Where XMP shows that the legacy charset was the wrong guess, the guess must not be made final. */
export function repairMisreadIim(picture: Picture): void {
  for (const block of picture.iim.blocks.filter((each) => each.usedLegacyCharset)) {
    for (const { id, address } of IN_BOTH) {
      const inXmp = itemsAt(picture, address);
      const items = block.get(id);
      const repaired = items.map((item, index) => {
        const text = inXmp[index];
        return text && isMisreading(item, text, picture.legacyCharset) ? text : item;
      });
      if (repaired.some((item, index) => item !== items[index])) block.set(id, repaired);
    }
  }
}

/** A value that kept to its limit can pass it as UTF-8. It is cut, and XMP gets all of it. */
export function cutGrownIim(picture: Picture, named: readonly string[]): void {
  if (damageTo(picture, 'xmp') || named.some((name) => /^xmp(:|$)/.test(name))) return;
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
    }
  }
}
