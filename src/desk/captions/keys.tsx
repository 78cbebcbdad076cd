import { useLayoutEffect, type ReactElement } from 'react';

/** On a Mac, Option with a letter types an accent. */
const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

const KEYS = {
  send: { key: 'Enter', words: 'Send' },
  next: { key: 'N', words: 'Next' },
  previous: { key: 'P', words: 'Previous' },
  copy: { key: 'C', words: 'Copy' },
  discard: { key: 'X', words: 'Discard' },
  undo: { key: 'U', words: 'Undo' },
  zoom: { key: 'Z', words: 'Zoom' },
  memo: { key: 'M', words: 'Memo' },
};
type Action = keyof typeof KEYS;

function isPressed(action: Action, event: KeyboardEvent): boolean {
  const { key, code, altKey, ctrlKey, metaKey, shiftKey } = event;
  if (action === 'send') return key === 'Enter' && (ctrlKey || metaKey);
  // AltGr, which types letters, is Ctrl and Alt together.
  const isHeld = IS_MAC ? ctrlKey && !altKey : altKey && !ctrlKey;
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace('Key', '');
  return isHeld && !metaKey && !shiftKey && letter === KEYS[action].key;
}

/** They work wherever the focus is, so that the hands need not leave the caption. */
export function useKeys(actions: Partial<Record<Action, (() => void) | undefined>>): void {
  // Not after painting, or a quick second key would go to the picture before.
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const action = (Object.keys(actions) as Action[]).find((each) => isPressed(each, event));
      if (!action || event.defaultPrevented) return;
      event.preventDefault();
      // A key that is held down must not send or discard one picture after another.
      if (!event.repeat) actions[action]?.();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });
}

function nameOf(action: Action): string {
  if (action === 'send') return IS_MAC ? '⌘ Enter' : 'Ctrl Enter';
  return `${IS_MAC ? 'Ctrl' : 'Alt'} ${KEYS[action].key}`;
}

export function KeyList(): ReactElement {
  return (
    <ul className="keys" aria-label="Keys">
      {(Object.keys(KEYS) as Action[]).map((action) => (
        <li key={action}>
          <kbd>{nameOf(action)}</kbd> {KEYS[action].words}
        </li>
      ))}
    </ul>
  );
}
