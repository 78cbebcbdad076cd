import { fileSize } from '../words/format';
import { addressOf, type Picture } from './contents';
import { find, fromTemplate, notify, setText, topLayer } from './elements';
import { dayAndTime } from './words';

const TICK_MS = 2000;

/** A picture's caption, name and buttons, under its card or its large view. */
export class Details {
  readonly element = fromTemplate('#details');
  readonly #caption = find('.caption', this.element);
  readonly #copyButton = find('.copy', this.element);

  constructor(private readonly place: 'card' | 'viewer') {
    this.#copyButton.onclick = () => void this.#copy();
    this.#caption.onclick = () => {
      // Someone who selects a few words wants only those.
      if (getSelection()?.isCollapsed !== false) void this.#copy();
    };
    // A long caption scrolls there, by keyboard too.
    if (place === 'viewer') this.#caption.tabIndex = 0;
  }

  show({ name, caption, width, height, size, delivered_at, changed_at, links }: Picture): void {
    setText(this.#caption, caption ?? '');
    this.#caption.hidden = this.#copyButton.hidden = !caption;
    const time =
      changed_at === delivered_at ? dayAndTime(delivered_at) : `Updated ${dayAndTime(changed_at)}`;
    const facts = this.place === 'card' ? [time] : [`${width} × ${height}`, fileSize(size), time];
    setText(find('.name', this.element), name);
    setText(find('.more', this.element), facts.join(' · '));
    const download = find('.download', this.element);
    download.setAttribute('href', addressOf(links.full));
    download.setAttribute('aria-label', `Download ${name}`);
  }

  async #copy(): Promise<void> {
    if (!(await copyText(this.#caption.textContent))) {
      getSelection()?.selectAllChildren(this.#caption);
      notify('The caption is selected: copy it by hand');
      return;
    }
    notify('Caption copied');
    const icon = find('use', this.#copyButton);
    icon.setAttribute('href', '#icon-done');
    setTimeout(() => icon.setAttribute('href', '#icon-copy'), TICK_MS);
  }
}

/** Over plain http there is no clipboard API, but a selection can still be copied. */
async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text);
  }
}

function copyBySelection(text: string): boolean {
  const focused = document.activeElement;
  const box = document.createElement('textarea');
  // Read-only, or a phone would show its keyboard.
  Object.assign(box, { value: text, readOnly: true, className: 'unseen' });
  topLayer().append(box);
  box.focus({ preventScroll: true });
  box.setSelectionRange(0, text.length);
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  const isCopied = document.execCommand('copy');
  box.remove();
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  return isCopied;
}
