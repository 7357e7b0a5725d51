// The cards of cars and appliances.
import { applianceStatus, carStatus, lateness, loadOf, moment } from './load-status.js';
import { copyOf, DAYS, dayName, figure, find, make, put, wallClock } from './show.js';
import { bind } from './wish-form.js';
import { change } from './wishes.js';
import { language, say } from './words.js';

/**
 * @typedef {import('./load-status.js').Load} Load
 * @typedef {import('./load-status.js').Target} Target
 * @typedef {{ name: string, label: Record<string, string>, power: string, kind?: string }} Asset
 * @typedef {(state: any, wishes: import('./wish-state.js').Wishes) => void} Show
 */

const USUAL_TIME = '07:00';
const DAY_MS = 86_400_000;

/** @param {string} by */
const isClock = by => /^\d\d:\d\d$/.test(by);

/** @param {Target} target @param {string} now */
function deadlineText({ by, days = DAYS }, now) {
  if (!isClock(by)) {
    return say('byOnce', moment(by, now));
  }
  const names = days.map(day => dayName(DAYS.indexOf(day)));
  return days.length === DAYS.length ? say('byDaily', by) : say('byWeekly', by, names.join(', '));
}

/** The next 07:00 on the home's clock. @param {string} now */
function usualDeadline(now) {
  const local = wallClock(now);
  const day = Date.parse(local.slice(0, 10)) + (local.slice(11) < USUAL_TIME ? 0 : DAY_MS);
  return `${new Date(day).toISOString().slice(0, 10)}T${USUAL_TIME}`;
}

/** Gives a form the fields of a deadline, once or weekly. @param {HTMLFormElement} form */
function deadlineFields(form) {
  find('.deadline', form).replaceWith(copyOf('deadline-template'));
  const boxes = DAYS.map(day => Object.assign(document.createElement('input'), { type: 'checkbox', value: day }));
  find('.days', form).append(...boxes.map((box, i) => make('label', {}, make('span', {}, dayName(i)), box)));
  const chosen = () => boxes.filter(box => box.checked).map(box => box.value);
  const isWeekly = () => form.repeat.value === 'weekly';
  const arrange = () => {
    form.date.disabled = form.date.parentElement.hidden = isWeekly();
    form.clock.disabled = form.clock.parentElement.hidden = find('.days', form).hidden = !isWeekly();
    boxes[0].setCustomValidity(isWeekly() && chosen().length === 0 ? say('chooseDay') : '');
  };
  form.addEventListener('input', arrange);
  return {
    /** @param {Target | string} wish @param {string} now */
    show(wish, now) {
      const { by, days = DAYS } = typeof wish === 'string' ? { by: '' } : wish;
      form.repeat.value = isClock(by) ? 'weekly' : 'once';
      form.clock.value = isClock(by) ? by : USUAL_TIME;
      form.date.value = by && !isClock(by) ? wallClock(by) : usualDeadline(now);
      boxes.forEach(box => { box.checked = days.includes(box.value); });
      arrange();
    },
    collect: () => isWeekly() ? { by: form.clock.value, days: chosen() } : { by: form.date.value },
  };
}

/** @param {Asset} asset @param {string} template @returns {[Element, HTMLFormElement]} */
function cardOf(asset, template) {
  const card = /** @type {Element} */ (copyOf(template).firstElementChild);
  find('h2', card).textContent = asset.label[language];
  find('#buffer-card').before(card);
  return [card, find('form', card)];
}

/**
 * Ties a form to a wish. Each time it is opened without one, it suggests the next morning anew.
 * @param {HTMLFormElement} form @param {string} path
 * @param {(wish: any, now: string) => void} fill @param {() => unknown} collect
 * @param {() => boolean} [endsFirst] @returns {Show}
 */
function wishForm(form, path, fill, collect, endsFirst) {
  let now = '';
  /** @type {unknown} */
  let present;
  const controlOf = (/** @type {string} */ field) =>
    field === 'by' ? find('.row :is([name=date], [name=clock]):enabled', form) : field === 'days' ? find('.days input', form) : null;
  const show = bind(form, { path, show: wish => fill(wish, now), collect, controlOf, endsFirst });
  form.closest('details')?.addEventListener('toggle', () => present === 'off' && !form.matches('.edited') && fill(present, now));
  return (state, wishes) => {
    now = state.time;
    present = wishes[path];
    show(wishes);
  };
}

/** @param {Target} target */
const amountText = ({ soc, energy_kwh: kwh = 0 }) =>
  soc === undefined ? figure(kwh, kwh % 1 ? 1 : 0, 'kWh') : figure(100 * soc, 0, '%');

/** @param {Asset} asset @returns {Show} */
function carCard(asset) {
  const [card, form] = cardOf(asset, 'car-template');
  const [modePath, targetPath] = [`car/${asset.name}/mode`, `car/${asset.name}/target`];
  const modes = /** @type {HTMLButtonElement[]} */ ([...card.querySelectorAll('.modes button')]);
  modes.forEach(button => button.addEventListener('click', () => change(modePath, button.value)));
  const deadline = deadlineFields(form);
  let knowsCharge = false;
  const limitAmount = () => { form.amount.max = form.unit.value === 'soc' ? 100 : 300; };
  form.addEventListener('input', limitAmount);

  /** @param {Target | 'off'} target @param {string} now */
  const fill = (target, now) => {
    const usual = knowsCharge ? { soc: 0.8, energy_kwh: undefined } : { soc: undefined, energy_kwh: 20 };
    const { soc, energy_kwh: kwh } = target === 'off' ? usual : target;
    form.unit.value = soc === undefined ? 'energy_kwh' : 'soc';
    form.amount.value = soc === undefined ? kwh : Math.round(1000 * soc) / 10;
    limitAmount();
    deadline.show(target, now);
  };
  const showForm = wishForm(form, targetPath, fill, () => ({
    [form.unit.value]: form.amount.valueAsNumber / (form.unit.value === 'soc' ? 100 : 1),
    ...deadline.collect(),
  }));
  return (state, wishes) => {
    const [load, mode, target] = [loadOf(state, asset), wishes[modePath], wishes[targetPath]];
    knowsCharge = load.soc !== null;
    put(find('.plug', card), load.connected === null ? '' : say(load.connected ? 'plugged' : 'unplugged'));
    put(find('.power', card), load.session ? figure(load.kw, 1, 'kW') : '');
    put(find('.charge', card), load.soc === null ? '' : figure(100 * load.soc, 0, '%'));
    put(find('.status', card), carStatus(load, mode, target));
    put(find('.late', card), lateness(load));
    modes.forEach(button => { button.ariaPressed = `${button.value === mode}`; });
    const wanted = target === 'off' ? say('noTarget') : say('target', amountText(target), deadlineText(target, state.time));
    put(find('summary', card), target === 'off' || mode === 'plan' ? wanted : `${wanted} ${say('targetRests')}`);
    showForm(state, wishes);
  };
}

/** @param {Asset} asset @returns {Show} */
function applianceCard(asset) {
  const [card, form] = cardOf(asset, 'appliance-template');
  const path = `load/${asset.name}/run`;
  const deadline = deadlineFields(form);
  const button = find('.run-now', card);
  button.addEventListener('click', () => change(path, button.value));

  // The same deadline again would start no second run, so a wish that is fulfilled is ended first.
  let isFulfilled = false;
  const showForm = wishForm(form, path, deadline.show, deadline.collect, () => isFulfilled);
  return (state, wishes) => {
    const [load, wish] = [loadOf(state, asset), wishes[path]];
    const isTimed = typeof wish !== 'string';
    isFulfilled = isTimed && !load.outlook && !load.watching;
    put(find('.power', card), figure(load.kw, 1, 'kW'));
    put(find('.status', card), applianceStatus(load));
    put(find('.late', card), lateness(load));
    button.value = wish === 'now' ? 'off' : 'now';
    put(find('.run-now', card), say(wish === 'now' ? 'stopRun' : 'runNow'));
    put(find('summary', card), isTimed && !isFulfilled ? say('runTarget', deadlineText(wish, state.time)) : say('planRun'));
    put(find('.replaces', card), isTimed && isClock(wish.by) ? say('nowReplaces') : '');
    showForm(state, wishes);
  };
}

/** @param {Asset[]} loads @returns {Show[]} */
export const loadCards = loads => loads.map(asset => asset.kind === 'car' ? carCard(asset) : applianceCard(asset));
