// What each device and sensor reads now.
import { figure, make } from '../show.js';
import { ask } from './api.js';
import { action, detail, note, outlet } from './parts.js';
import { inOwnLanguage, knows, say } from './words.js';

/** @param {{ name: string, value: number | null, unit: string | null, is_plausible: boolean }} reading */
function entry({ name, value, unit, is_plausible: isPlausible }) {
  const plain = name.slice(name.lastIndexOf('.') + 1);
  const text = unit === 'share' && value !== null ? figure(100 * value, 0, '%') : figure(value, unit === 'kW' ? 2 : 1, unit ?? '');
  return make('div', {},
    make('dt', {}, knows(plain) ? say(plain) : name),
    make('dd', { className: isPlausible ? '' : 'problem' }, text));
}

/** @param {any} part */
function shown({ name, place, readings, problem, detail: said }) {
  const values = readings.length ? make('dl', {}, ...readings.map(entry)) : '';
  return make('div', { className: problem ? 'part failed' : 'part' },
    make('b', {}, name),
    note(place),
    problem ? make('p', { className: 'problem' }, inOwnLanguage(problem)) : '',
    said ? detail(said) : '',
    values || (problem ? '' : make('p', {}, say('answers'))));
}

/** @param {() => Promise<Record<string, string> | null>} unsaved the answers that differ from the site file, or null not to read */
export function readingsPart(unsaved) {
  const list = outlet('readings');
  const button = action('read', list, async () => {
    const answers = await unsaved();
    if (!answers) {
      return;
    }
    list.replaceChildren(make('p', {}, say('reading')));
    const parts = await ask('readings', { answers });
    list.replaceChildren(...parts.length ? parts.map(shown) : [make('p', {}, say('nothingToRead'))]);
  });
  return make('div', { className: 'stack' }, make('div', {}, button), list);
}
