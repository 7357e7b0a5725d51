import { change } from './api.js';
import { modelCard } from './model.js';
import { copyOf, find, make, wallClock, when, zonePicker } from './show.js';
import { say } from './words.js';

export const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const A_MONDAY = Date.UTC(2024, 0, 1, 12);
export const dayName = i => when(A_MONDAY + i * 86_400_000, { weekday: 'short', timeZone: 'UTC' });

/**
 * Ties a form to a wish. What the resident is typing is never overwritten.
 * @param {HTMLFormElement} form @param {string} path @param {(value: any) => void} show @param {() => unknown} collect
 */
export function bind(form, path, show, collect) {
  let [edited, shown] = [false, ''];
  const send = async value => {
    if (await change(path, value)) {
      [edited, shown] = [false, ''];
    }
  };
  form.addEventListener('input', () => { edited = true; });
  form.addEventListener('submit', event => {
    event.preventDefault();
    send(collect());
  });
  form.off?.addEventListener('click', () => send('off'));
  return wishes => {
    if (!edited && JSON.stringify(wishes[path]) !== shown) {
      shown = JSON.stringify(wishes[path]);
      show(wishes[path]);
      form.off?.toggleAttribute('hidden', wishes[path] === 'off');
    }
  };
}

function until(form, path) {
  return bind(form, path, time => { form.until.value = time === 'off' ? '' : wallClock(time); }, () => form.until.value);
}

function band(form, zone) {
  find('h2', form).textContent = say('bandTitle', zone.name);
  return bind(form, `zone/${zone.name}/band`,
    value => { [form.below.value, form.above.value] = [value.below_k, value.above_k]; },
    () => ({ below_k: form.below.valueAsNumber, above_k: form.above.valueAsNumber }));
}

function schedule(form, zone) {
  const points = find('.points', form);
  const edited = () => form.dispatchEvent(new Event('input'));
  // An entry's own band comes from other tools, and stays with it.
  const bands = new WeakMap();
  const row = point => {
    const set = copyOf('point-template').firstElementChild;
    find('.days', set).append(...DAYS.map((day, i) => make('label', {},
      make('span', {}, dayName(i)), make('input', { type: 'checkbox', value: day, checked: point.days.includes(day) }))));
    set.elements.at.value = point.at;
    bands.set(set, { below_k: point.below_k, above_k: point.above_k });
    const sides = ['below_k', 'above_k'].filter(side => point[side] !== undefined);
    set.append(...sides.map(side => make('p', { className: 'note' }, say(side === 'below_k' ? 'entryBelow' : 'entryAbove', point[side]))));
    Object.assign(set.elements.setpoint, { value: point.setpoint_c, min: zone.min_setpoint_c, max: zone.max_setpoint_c });
    find('[name=remove]', set).addEventListener('click', () => {
      set.remove();
      form.add.focus();
      edited();
    });
    return set;
  };
  const pointOf = set => ({
    days: [...set.querySelectorAll(':checked')].map(box => box.value),
    at: set.elements.at.value,
    setpoint_c: set.elements.setpoint.valueAsNumber,
    ...bands.get(set),
  });
  find('h2', form).textContent = say('scheduleTitle', zone.name);
  form.add.addEventListener('click', () => {
    const [at, setpoint] = points.children.length % 2 ? ['22:00', 19] : ['06:30', 21];
    points.append(row({ days: DAYS, at, setpoint_c: setpoint }));
    edited();
  });
  return bind(form, `zone/${zone.name}/schedule`,
    value => points.replaceChildren(...value.map(row)), () => [...points.children].map(pointOf));
}

/** The forms of one zone, each with what shows its wish. */
function zoneForms(site, zone) {
  const [first, second] = copyOf('zone-settings-template').children;
  const forms = new Map([[first, band(first, zone)], [second, schedule(second, zone)]]);
  if (site.flat || site.flats) {
    const away = copyOf('zone-away-template').firstElementChild;
    find('h2', away).textContent = say('awayTitle', zone.name);
    forms.set(away, until(away, `zone/${zone.name}/away`));
  }
  find('#model').before(...forms.keys());
  return forms;
}

function commonForms(site) {
  const [objective, quiet] = [find('#objective'), find('#quiet-hours')];
  find('#pause-help').textContent = say(site.heating ? 'pauseHelp' : 'batteryPauseHelp');
  find('#away h2').textContent = say(site.flats ? 'allAway' : 'away');
  return [
    bind(objective, 'objective', value => { objective.objective.value = value; }, () => objective.objective.value),
    bind(quiet, 'quiet-hours',
      value => { [quiet.from.value, quiet.to.value] = value === 'off' ? ['', ''] : value.split('-'); },
      () => `${quiet.from.value}-${quiet.to.value}`),
    until(find('#away'), 'away'),
    until(find('#pause'), 'pause'),
  ];
}

export function settingsView(site) {
  const zones = site.zones.map(zone => zoneForms(site, zone));
  const forms = [...site.common ? commonForms(site) : [], ...zones.flatMap(zone => [...zone.values()])];
  const showChosen = () => zones.forEach((zone, i) => zone.forEach((_, form) => { form.hidden = i !== picker.selectedIndex; }));
  const picker = zonePicker('#settings-zone', site.zones, showChosen);
  showChosen();
  const showModel = !site.heating || site.flats ? () => {} : modelCard(site);
  return (_state, wishes) => {
    forms.forEach(show => show(wishes));
    return showModel();
  };
}
