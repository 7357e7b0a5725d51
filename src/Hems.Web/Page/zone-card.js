// A zone's temperature, and the setpoint with what is really in force.
import { previewer } from './preview.js';
import { copyOf, figure, find, put, toast, when } from './show.js';
import { isSteered, obstacleText, overruledText, refusalText } from './wish-state.js';
import { change, send } from './wishes.js';
import { language, say } from './words.js';

/** @typedef {import('./wish-state.js').Wishes} Wishes */

const STEP_K = 0.5;

/** A change is saved this long after its cost is shown, and at the latest that long after the last tap. */
const READ_MS = 4000;
const LATEST_MS = 10_000;

/** What a zone's card shows, from the state of a flat or of the whole site. @param {any} site @param {any} zone @param {any} state */
function picture(site, zone, state) {
  return site.flat ? state : {
    room_c: state.readings[`${zone.name}.room_c`],
    outdoor_c: site.flats ? null : state.readings.outdoor_c,
    cools: state.command.heat_pump.cools,
    valve: state.command.valves?.[zone.name],
  };
}

/** @param {any} site @param {any} zone @param {any} state @param {Wishes} wishes */
function note(site, zone, state, wishes) {
  const { outdoor_c: outdoor, cools, valve } = picture(site, zone, state);
  const [setpoint, band, schedule] = ['setpoint', 'band', 'schedule'].map(part => wishes[`zone/${zone.name}/${part}`]);
  const { until, overruled_by: obstacle } = wishes.states[`zone/${zone.name}/setpoint`];
  const highest = Math.max(setpoint, ...schedule.map((/** @type {any} */ point) => point.setpoint_c));
  return [
    outdoor === null ? '' : say('outside', figure(outdoor, 0, '°C')),
    site.flats && typeof valve === 'boolean' ? say(valve ? 'valveOpen' : 'valveShut') : '',
    cools && !obstacle ? say('coolsTo', figure(highest + band.above_k + zone.summer_extra_k, 1, '°C')) : '',
    until && !obstacle ? say('scheduledUntil', when(until)) : '',
  ].filter(Boolean).join(' ');
}

/** The buttons − and +. A change shows its cost first, and is kept when the page is left. @param {any} site @param {any} zone @param {HTMLElement} card */
function stepper(site, zone, card) {
  const path = `zone/${zone.name}/setpoint`;
  const [box, problem] = [find('.draft', card), find('.problem', card)];
  const costs = previewer(site, path, find('.preview', card));
  let saved = { value: NaN, revision: '', isSteered: false };

  /** @type {{ value: number, revision: string } | null} */
  let draft = null;

  /** The value that is on its way. @type {number | null} */
  let sent = null;
  let timer = 0;

  const show = () => {
    put(find('.setpoint', card), figure(draft?.value ?? sent ?? saved.value, 1, '°C'));
    if (!draft && box.contains(document.activeElement)) {
      find('.warmer', card).focus();
    }
    box.hidden = !draft;
  };
  const drop = () => {
    clearTimeout(timer);
    costs.clear();
    draft = null;
    show();
  };
  const save = async () => {
    if (!draft) {
      return;
    }

    const { value, revision } = draft;
    sent = value;
    drop();
    const outcome = await send(path, value, revision);
    sent = null;
    if (outcome.refusal) {
      // This stays until the next tap, so it names no value that may change again.
      put(problem, outcome.refusal.code === 'conflict'
        ? say('tapOvertaken', figure(value, 1, '°C'))
        : say('refused', refusalText(outcome.refusal)));

      // Going to another view saves the tap, and hides the card.
      if (card.offsetParent === null) {
        toast(`${zone.label[language]}: ${problem.textContent}`);
      }
    } else {
      saved = { ...saved, value, revision: outcome.revision ?? '' };
      Object.assign(draft ?? {}, { revision: saved.revision });
    }
    show();
  };

  /** @param {number} ms */
  const saveIn = ms => {
    clearTimeout(timer);
    timer = setTimeout(save, ms);
  };

  /** @param {number} kelvin */
  const step = async kelvin => {
    const before = sent ?? saved.value;
    const value = Math.min(zone.max_setpoint_c, Math.max(zone.min_setpoint_c, (draft?.value ?? before) + kelvin));
    put(problem, '');
    if (value === before || Number.isNaN(value)) {
      drop();
      return;
    }

    const mine = draft = { value, revision: draft?.revision ?? saved.revision };
    show();
    saveIn(LATEST_MS);
    if (saved.isSteered) {
      await costs.show(value);
    }
    if (draft === mine) {
      saveIn(READ_MS);
    }
  };
  find('.cooler', card).addEventListener('click', () => step(-STEP_K));
  find('.warmer', card).addEventListener('click', () => step(STEP_K));
  find('.save', card).addEventListener('click', save);
  find('.discard', card).addEventListener('click', drop);
  ['pagehide', 'beforeunload', 'hashchange'].forEach(event => addEventListener(event, save));
  addEventListener('visibilitychange', () => document.hidden && save());
  return (/** @type {Wishes} */ wishes) => {
    const status = wishes.states[path];
    saved = { value: wishes[path], revision: status.revision, isSteered: isSteered(status) };
    show();
  };
}

/** @param {any} site @param {any} zone @returns {(state: any, wishes: Wishes) => void} */
export function zoneCard(site, zone) {
  const card = /** @type {HTMLElement} */ (copyOf('zone-template').firstElementChild);
  const awayPath = site.flat || site.flats ? `zone/${zone.name}/away` : 'away';
  const [showSetpoint, end] = [stepper(site, zone, card), find('.end-away', card)];
  let awayRevision = '';
  find('h2', card).textContent = find('.stepper', card).ariaLabel = zone.label[language];
  end.addEventListener('click', async () => {
    if (await change(awayPath, 'off', awayRevision)) {
      find('.warmer', card).focus();
    }
  });
  find('#zones').append(card);
  return (state, wishes) => {
    const [status, away] = [wishes.states[`zone/${zone.name}/setpoint`], wishes.states[awayPath]];
    const holiday = status.overruled_by?.code.endsWith('away') ? status.overruled_by : null;
    const overruled = holiday
      ? `${say('holdsNow', figure(status.in_force_c, 1, '°C'))} ${obstacleText(holiday)}`
      : [overruledText(status), away.until ? obstacleText({ code: 'away', until: away.until }) : ''].join(' ').trim();
    awayRevision = away.revision;
    showSetpoint(wishes);
    card.classList.toggle('overruled', status.state === 'overruled');
    put(find('.stepper span', card), say(holiday ? 'whenBack' : 'setpoint'));
    put(find('.room', card), figure(picture(site, zone, state).room_c, 1, '°C'));
    put(find('.note', card), note(site, zone, state, wishes));
    put(find('.notice p', card), overruled);
    find('.notice', card).hidden = !overruled;
    end.hidden = !away.until || holiday?.code === 'building-away';
  };
}
