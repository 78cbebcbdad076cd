import { count } from '../words/format';
import { addressOf, type Picture } from './contents';
import { Details } from './details';
import { find, fromTemplate, setText } from './elements';

/** Cards made in one go, so that the first show at once and a phone stays responsive. */
const BATCH = 60;

/** A narrower card has no room for its buttons, and a wider one takes a row to itself. */
const [NARROWEST, WIDEST] = [2 / 3, 2];

class Card {
  readonly element = fromTemplate('#card');
  readonly frame = find('.frame', this.element);
  readonly #image = find('img', this.element);
  readonly #details = new Details('card');
  #changedAt: string | undefined;

  constructor(open: () => void) {
    this.element.append(this.#details.element);
    this.frame.onclick = open;
    // So that the next read of the gallery loads it again.
    this.#image.onerror = () => (this.#changedAt = undefined);
  }

  show(picture: Picture): void {
    const { name, width, height, links, changed_at } = picture;
    if (changed_at === this.#changedAt) return;
    this.#changedAt = changed_at;
    const ratio = Math.min(Math.max(width / height || 1, NARROWEST), WIDEST);
    this.element.style.setProperty('--ratio', String(ratio));
    this.frame.setAttribute('aria-label', `View ${name}`);
    this.#image.setAttribute('src', addressOf(links.small));
    this.#details.show(picture);
  }
}

/** The cards, newest first. Arrivals wait behind a button while the reader is further down. */
export class Grid {
  readonly #list = find('#pictures');
  readonly #arrivals = find('#arrivals');
  readonly #cards = new Map<string, Card>();
  #pictures: Picture[] = [];
  #nextBatch: number | undefined;

  constructor(private readonly open: (name: string) => void) {
    this.#arrivals.onclick = () => {
      scrollTo(0, 0);
      this.#draw();
      find('.frame', this.#list).focus({ preventScroll: true });
    };
    addEventListener('scroll', () => {
      if (!this.#arrivals.hidden && this.#isAtTop()) this.#draw();
    });
  }

  show(pictures: Picture[]): void {
    this.#pictures = pictures;
    this.#draw();
  }

  /** Brings a card into view. One that has not been made yet is among the arrivals at the top. */
  focus(name: string): void {
    if (!this.#cards.has(name) && !this.#arrivals.hidden) this.#arrivals.click();
    const frame = this.#cards.get(name)?.frame;
    frame?.focus({ preventScroll: true });
    frame?.scrollIntoView({ block: 'nearest' });
  }

  #isAtTop(): boolean {
    return this.#list.getBoundingClientRect().top >= 0;
  }

  #draw(): void {
    const names = new Set(this.#pictures.map(({ name }) => name));
    const anchor = this.#isAtTop() ? undefined : this.#firstInView(names);
    const top = anchor?.getBoundingClientRect().top ?? 0;
    // An arrival would move every card to another column, which no scrolling makes up for.
    const waiting = anchor ? this.#pictures.findIndex(({ name }) => this.#cards.has(name)) : 0;
    for (const [name, card] of this.#cards) {
      if (names.has(name)) continue;
      card.element.remove();
      this.#cards.delete(name);
    }
    this.#place(this.#pictures.slice(waiting));
    this.#list.hidden = names.size === 0;
    this.#arrivals.hidden = waiting === 0;
    setText(find('span', this.#arrivals), count(waiting, 'new picture'));
    // Safari has no scroll anchoring, so it is done here for all.
    const moved = (anchor?.getBoundingClientRect().top ?? 0) - top;
    if (moved !== 0) scrollBy(0, moved);
  }

  #firstInView(names: Set<string>): Element | undefined {
    for (const name of names) {
      const element = this.#cards.get(name)?.element;
      if (element && element.getBoundingClientRect().bottom > 0) return element;
    }
    return undefined;
  }

  /** Moves no card that is in its place, as that would take its focus. */
  #place(pictures: Picture[]): void {
    const most = this.#cards.size + BATCH;
    let next = this.#list.firstElementChild;
    for (const picture of pictures) {
      let card = this.#cards.get(picture.name);
      if (!card && this.#cards.size >= most) continue;
      card ??= new Card(() => this.open(picture.name));
      this.#cards.set(picture.name, card);
      card.show(picture);
      if (card.element === next) next = next.nextElementSibling;
      else this.#list.insertBefore(card.element, next);
    }
    clearTimeout(this.#nextBatch);
    if (this.#cards.size < pictures.length)
      this.#nextBatch = window.setTimeout(() => this.#draw(), 50);
  }
}
