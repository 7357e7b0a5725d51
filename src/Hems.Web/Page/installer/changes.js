// The log of changes, and the way back.
import { make } from '../show.js';
import { language } from '../words.js';
import { ask } from './api.js';
import { action, apply, card, detail, note, outlet } from './parts.js';
import { say } from './words.js';

/** @param {HTMLElement} root */
export async function changesView(root) {
  const shown = outlet('outcome');
  const list = make('div', { id: 'log', className: 'stack' });

  async function load() {
    const [changes, { revision }] = await Promise.all([ask('changes'), ask('status')]);
    const undo = action('undo', shown, async () => {
      await apply('undo', { revision }, shown);
      await load();
      root.querySelector('h2')?.focus();
    });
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
