const NOTICE_MS = 2500;
let noticeTimer: number | undefined;

export function find(selector: string, scope: ParentNode = document): HTMLElement {
  const element = scope.querySelector<HTMLElement>(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return element;
}

export function fromTemplate(selector: string): HTMLElement {
  return document.importNode(find('*', (find(selector) as HTMLTemplateElement).content), true);
}

/** Leaves equal text alone, which keeps a selection and does not make a screen reader repeat it. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** All that lies outside an open dialog is inert. */
export function topLayer(): HTMLElement {
  return document.querySelector('dialog[open]') ?? find('main');
}

export function notify(text: string): void {
  const hideAll = (): void =>
    document.querySelectorAll<HTMLElement>('.notice').forEach((each) => (each.hidden = true));
  hideAll();
  Object.assign(find('.notice', topLayer()), { hidden: false, textContent: text });
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(hideAll, NOTICE_MS);
}
