// The log of changes, and the way back.
import { make } from '../show.js';
import { language } from '../words.js';
import { Refused, ask } from './api.js';
import { action, alarm, apply, card, detail, failure, note, outlet } from './parts.js';
import { say } from './words.js';

/** How the service's refusal names the keys that an undoing would overwrite. */
const BY_HAND = /set by hand: (.*)/;

/** @param {HTMLElement} root */
export async function changesView(root) {
  const shown = outlet('outcome');
  const list = make('div', { id: 'log', className: 'stack' });

  /** After a refusal the log is read anew too, since the file may have changed. @param {string} revision */
  async function takeBack(revision, overwrite = false) {
    try {
      await apply('undo', { revision, overwrite }, shown);
    } catch (error) {
      if (!(error instanceof Refused)) {
        throw error;
      }
      const keys = BY_HAND.exec(error.message)?.[1];
      const anyway = make('div', {}, action('undoAnyway', shown, () => takeBack(revision, true)));
      shown.replaceChildren(...keys ? [alarm(say('overwrites'), detail(keys)), anyway] : [failure(error)]);
    }
    await load();
    root.querySelector('h2')?.focus();
  }

  async function load() {
    const [changes, { revision }] = await Promise.all([ask('changes'), ask('status')]);
    const undo = action('undo', shown, () => takeBack(revision));
    const entries = changes.map((/** @type {any} */ change) => make('div', { className: 'part' },
      make('b', {}, say(change.kind)),
      note(`${new Date(change.time).toLocaleString(language === 'de' ? 'de-DE' : 'en-GB')} · ${change.by}`),
      detail(change.keys.join(', ')),
      change.is_next_undo ? undo : ''));
    list.replaceChildren(...entries.length ? entries : [make('p', {}, say('noChanges'))]);
  }

  await load();
  root.append(card(say('changes'), shown, list));
}
