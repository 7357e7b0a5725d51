import { NotSignedIn, ofZone, read, signIn, takeTokenFromLink } from './api.js';
import { historyView } from './history.js';
import { nowView } from './now.js';
import { planView } from './plan.js';
import { settingsView } from './settings.js';
import { find, make, useTimeZone, when } from './show.js';
import { language, say, translate } from './words.js';

const REFRESH_MS = 2000;

/** @type {Record<string, (state: any, wishes: any, opened: boolean) => unknown> | undefined} */
let views;
let site;
let setUpWith = null;
let shown = '';
let alarmsShown = '';
let timer = 0;
let queue = Promise.resolve();

/** `flat` names the only zone that this token reaches, and `flats` says that it reaches several. */
function setUp(described) {
  const { flat, flats, cools, buffer, cold_store: coldStore } = described;
  const named = described.assets.filter(asset => asset.soc && !asset.kind).map(asset => ({ ...asset, title: asset.label[language] }));
  const only = described.battery ? [{ title: say('battery'), power: 'battery_kw', soc: 'soc' }] : [];
  const loads = described.assets.filter(asset => asset.kind);
  site = {
    ...described,
    common: !flat,
    stores: buffer || coldStore,
    zone_heat: Boolean(flat) || flats || cools,
    rooms: described.zones.length > 0,
    batteries: named.length ? named : only,
    loads,
    sessions: loads.length > 0,
  };
  setUpWith = localStorage.getItem('token');
  useTimeZone(site.time_zone);
  find('#site-name').textContent = flat ?? site.id;
  find('nav').hidden = false;
  document.querySelectorAll('[data-needs]').forEach(each => { each.hidden = !site[each.getAttribute('data-needs')]; });
  const credit = ({ role, name, url, licence }) =>
    [`${say(`${role}By`)} `, make('a', { href: url, rel: 'noreferrer' }, name), licence ? ` (${licence}). ` : '. '];
  find('#credits').replaceChildren(site.simulated ? `${say('simulated')} ` : '', ...site.credits.flatMap(credit));
  return { now: nowView(site), plan: planView(site), history: historyView(site), settings: settingsView(site) };
}

/** Only on change, or a screen reader would read them out again and again. */
function showAlarms(alarms) {
  const card = alarm => make('div', { className: 'alarm' },
    make('b', {}, alarm.message[language]),
    make('p', {}, alarm.advice[language]),
    make('p', { className: 'note', lang: 'en' }, `${when(alarm.since)} · ${alarm.part}: ${alarm.detail}`));
  if (JSON.stringify(alarms) !== alarmsShown) {
    alarmsShown = JSON.stringify(alarms);
    find('#alarms').replaceChildren(...alarms.map(card));
  }
}

function open(name) {
  for (const each of Object.keys(views)) {
    find(`#${each}-view`).hidden = each !== name;
    find(`nav a[href="#${each}"]`).ariaCurrent = each === name ? 'page' : null;
  }
  shown = name;
}

async function load() {
  clearTimeout(timer);
  if (site?.accounts && localStorage.getItem('token') !== setUpWith) {
    // Another account has another page, and must find nothing of the last one's.
    location.reload();
    return;
  }
  try {
    views ??= setUp(await read('site'));
    const name = Object.keys(views).find(each => location.hash === `#${each}`) ?? 'now';
    const opened = name !== shown;
    open(name);
    const [state, wishes, alarms] = await Promise.all(
      [site.flat ? ofZone(site.flat, 'state') : 'state', 'wishes', 'alarms'].map(path => read(path)));
    find('#clock').textContent = when(state.time);
    showAlarms(alarms);
    await views[name](state, wishes, opened);
    find('#offline').hidden = true;
  } catch (error) {
    find('#offline').hidden = error instanceof NotSignedIn;
    if (error instanceof NotSignedIn) {
      return;
    }
    console.warn(error.stack ?? `${error}`);
  }
  timer = document.hidden ? 0 : setTimeout(refresh, REFRESH_MS);
}

function refresh() {
  takeTokenFromLink();
  queue = queue.then(load);
}

document.documentElement.lang = language;
translate(document);
Object.assign(find('#language'), { textContent: say('otherLanguage'), lang: language === 'de' ? 'en' : 'de' });
find('#language').addEventListener('click', event => {
  localStorage.setItem('language', event.target.lang);
  location.reload();
});
find('#sign-in').addEventListener('submit', event => {
  event.preventDefault();
  signIn(event.target.token.value);
  refresh();
});
['hashchange', 'wished', 'visibilitychange'].forEach(event => addEventListener(event, refresh));
refresh();
