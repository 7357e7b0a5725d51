// What is wrong and what to do about it, with the technical detail folded away.
import { germanDetail } from './alarm-details.js';
import { find, longMoment, make } from './show.js';
import { language, say } from './words.js';

/**
 * @typedef {{ part: string, since: string, message: Record<string, string>, advice: Record<string, string>,
 *   detail: string }} Alarm
 */

let shown = '';

/** A line that cannot be translated, such as one from the operating system, is quoted as the log's. @param {Alarm} alarm */
function detailOf(alarm) {
  const logged = `${alarm.part}: ${alarm.detail}`;
  const text = language === 'de' ? germanDetail(alarm) : logged;
  return make('p', {}, ...text ? [text] : [`${say('inTheLog')} `, make('code', { lang: 'en' }, logged)]);
}

/** @param {Alarm} alarm */
const card = alarm => make('div', { className: 'alarm' },
  make('b', {}, alarm.message[language]),
  make('p', {}, alarm.advice[language]),
  make('details', { className: 'note' },
    make('summary', {}, `${say('since', longMoment(alarm.since))} · ${say('forInstaller')}`),
    detailOf(alarm)));

/** Only on change, or a screen reader would read them out again and again. @param {Alarm[]} alarms */
export function showAlarms(alarms) {
  if (JSON.stringify(alarms) !== shown) {
    shown = JSON.stringify(alarms);
    find('#alarms').replaceChildren(...alarms.map(card));
  }
}
