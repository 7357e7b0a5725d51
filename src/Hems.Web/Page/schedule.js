// The rows of a weekly schedule.
import { copyOf, DAYS, dayName, find, make } from './show.js';
import { bind } from './wish-form.js';
import { language, say } from './words.js';

/** @typedef {{ days: string[], at: string, setpoint_c: number, below_k?: number, above_k?: number }} Point */

/** A morning, an evening and a working day between them. Further rows get any free half hour. @type {[string, number][]} */
const SUGGESTIONS = [['06:30', 21], ['22:00', 19], ['08:30', 19], ['16:30', 21]];

/** @param {Point[]} points @param {any} zone @returns {Point} */
function freePoint(points, zone) {
  const halfHours = Array.from({ length: 48 }, (_, i) => `${(12 + Math.floor(i / 2)) % 24}:${i % 2 ? '30' : '00'}`.padStart(5, '0'));
  const choices = [...SUGGESTIONS, ...halfHours.map(at => /** @type {[string, number]} */ ([at, 21]))];
  const [at, setpoint] = choices.find(([time]) => points.every(point => point.at !== time)) ?? choices[0];
  return { days: DAYS, at, setpoint_c: Math.min(zone.max_setpoint_c, Math.max(zone.min_setpoint_c, setpoint)) };
}

/** @param {any} site @param {HTMLFormElement} form @param {any} zone */
export function scheduleForm(site, form, zone) {
  const rows = find('.points', form);
  const edited = () => form.dispatchEvent(new Event('input'));

  /** An entry's own band comes from other tools, and stays with it. @type {WeakMap<Element, Partial<Point>>} */
  const bands = new WeakMap();

  /** @param {Point} point */
  const row = ({ days, at, setpoint_c: setpoint, ...band }) => {
    const set = /** @type {Element} */ (copyOf('point-template').firstElementChild);
    find('.days', set).append(...DAYS.map((day, i) => make('label', {},
      make('span', {}, dayName(i)), make('input', { type: 'checkbox', value: day, checked: days.includes(day) }))));
    find('[name=at]', set).value = at;
    Object.assign(find('[name=setpoint]', set), { value: setpoint, min: zone.min_setpoint_c, max: zone.max_setpoint_c });
    bands.set(set, band);
    set.append(...Object.entries(band).map(([side, kelvin]) =>
      make('p', { className: 'note' }, say(side === 'below_k' ? 'entryBelow' : 'entryAbove', kelvin))));
    find('[name=remove]', set).addEventListener('click', () => {
      set.remove();
      form.add.focus();
      edited();
    });
    return set;
  };

  /** @returns {Point[]} */
  const collect = () => [...rows.children].map(set => ({
    days: [...set.querySelectorAll(':checked')].map(box => box.value),
    at: find('[name=at]', set).value,
    setpoint_c: find('[name=setpoint]', set).valueAsNumber,
    ...bands.get(set),
  }));
  find('h2', form).textContent = say('scheduleTitle', zone.label[language]);
  form.add.addEventListener('click', () => {
    rows.append(row(freePoint(collect(), zone)));
    edited();
  });
  return bind(form, {
    path: `zone/${zone.name}/schedule`,
    show: points => rows.replaceChildren(...points.map(row)),
    collect,
    preview: { site },
    controlOf: field => {
      const [index, name] = field.split('.');
      return find(name === 'days' ? '.days input' : name === 'at' ? '[name=at]' : '[name=setpoint]', rows.children[index]);
    },
  });
}
