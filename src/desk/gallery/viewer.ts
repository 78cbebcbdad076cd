import { addressOf, type Picture } from './contents';
import { Details } from './details';
import { find, notify, setText } from './elements';
import { onSwipe } from './swipe';

const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

function imageOf(link: string, alt: string): HTMLImageElement {
  return Object.assign(new Image(), { src: addressOf(link), alt, draggable: false });
}

/** One picture, as large as the screen allows. */
export class Viewer {
  readonly #dialog = find('#viewer') as HTMLDialogElement;
  readonly #slide = find('#slide');
  readonly #details = new Details('viewer');
  #pictures: Picture[] = [];
  #current: Picture | undefined;

  constructor(onClose: (name: string) => void) {
    this.#dialog.append(this.#details.element);
    find('#close').onclick = () => this.#dialog.close();
    find('#previous').onclick = () => this.#step(-1);
    find('#next').onclick = () => this.#step(1);
    onSwipe(this.#slide, (by) => this.#step(by));
    addEventListener('keydown', ({ key, altKey, metaKey }) => {
      const by = STEPS[key];
      if (by && this.#dialog.open && !altKey && !metaKey) this.#step(by);
    });
    // Going back closes the view rather than the gallery, and must not scroll.
    history.scrollRestoration = 'manual';
    addEventListener('popstate', () => this.#dialog.close());
    this.#dialog.onclose = () => {
      if (history.state === 'viewer') history.back();
      if (this.#current) onClose(this.#current.name);
      this.#current = undefined;
      this.#slide.replaceChildren();
    };
  }

  open(name: string): void {
    this.#draw(this.#indexOf(name));
    this.#dialog.showModal();
    if (history.state !== 'viewer') history.pushState('viewer', '');
  }

  show(pictures: Picture[]): void {
    this.#pictures = pictures;
    if (!this.#current) return;
    const index = this.#indexOf(this.#current.name);
    if (index >= 0) {
      this.#draw(index);
      return;
    }
    // Its neighbour is not shown instead, as a tap on Download may be on its way.
    this.#current = undefined;
    this.#dialog.close();
    notify('That picture is no longer available');
  }

  #indexOf(name: string | undefined): number {
    return this.#pictures.findIndex((each) => each.name === name);
  }

  #step(by: number): void {
    this.#draw(this.#indexOf(this.#current?.name) + by);
  }

  #draw(index: number): void {
    const [previous, picture, next] = [-1, 0, 1].map((by) => this.#pictures[index + by]);
    if (!picture) return;
    if (picture.links.large !== this.#current?.links.large) {
      // The small one is mostly in the cache, and shows until the large one covers it.
      const large = imageOf(picture.links.large, picture.name);
      large.onerror = () => large.remove();
      large.onload = () => next && large.isConnected && imageOf(next.links.large, '');
      this.#slide.replaceChildren(imageOf(picture.links.small, ''), large);
    }
    this.#current = picture;
    this.#details.show(picture);
    setText(find('#position'), `${index + 1} of ${this.#pictures.length}`);
    // A button that is really disabled would drop the focus.
    find('#previous').setAttribute('aria-disabled', String(!previous));
    find('#next').setAttribute('aria-disabled', String(!next));
  }
}
