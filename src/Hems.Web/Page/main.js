import { showAlarms } from './alarms.js';
import { contentOf, NotSignedIn, ofZone, read, request } from './api.js';
import { markOld, markRead } from './freshness.js';
import { historyView } from './history.js';
import { nowView } from './now.js';
import { planView } from './plan.js';
import { settingsView } from './settings.js';
import { find, make, useTimeZone, when } from './show.js';
import { askToSignIn, confirmSignIn, takeTokenFromLink, watchSignIn } from './sign-in.js';
import { answers } from './wishes.js';
import { language, say, translate } from './words.js';

const REFRESH_MS = 2000;

/** @type {Record<string, (state: any, wishes: any, opened: boolean) => unknown> | undefined} */
let views;
let site;
let setUpWith = null;
let shown = '';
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
  document.title = find('#site-name').textContent = (flat ? site.zones[0] : site).label[language];
  find('nav').hidden = false;
  document.querySelectorAll('[data-needs]').forEach(each => { each.hidden = !site[each.getAttribute('data-needs')]; });
  const credit = ({ role, name, url, licence }) =>
    [`${say(`${role}By`)} `, make('a', { href: url, rel: 'noreferrer' }, name), licence ? ` (${licence}). ` : '. '];
  find('#credits').replaceChildren(...site.simulated ? [say('simulated')] : site.credits.flatMap(credit));
  return { now: nowView(site), plan: planView(site), history: historyView(site), settings: settingsView(site) };
}

function open(name) {
  for (const each of Object.keys(views)) {
    find(`#${each}-view`).hidden = each !== name;
    find(`nav a[href="#${each}"]`).ariaCurrent = each === name ? 'page' : null;
  }
}

const chosenView = () => Object.keys(views).find(each => location.hash === `#${each}`) ?? 'now';

async function readAndShow() {
  views ??= setUp(await read('site'));
  const [name, answersBefore] = [chosenView(), answers];
  open(name);

  // One request goes ahead, so that a wrong token counts as one try.
  const response = await request(site.flat ? ofZone(site.flat, 'state') : 'state');
  const state = await contentOf(response);
  confirmSignIn();
  if (!state) {
    markOld('starting');
    return;
  }

  const [wishes, alarms] = await Promise.all([read('wishes'), read('alarms')]);
  if (answers !== answersBefore) {
    return;
  }

  markRead(state.time, !response.headers.has('Hems-Notice'));
  find('#clock').textContent = when(state.time);
  showAlarms(alarms);
  const opened = name !== shown;
  shown = name;
  await views[name](state, wishes, opened);
}

async function load() {
  clearTimeout(timer);
  if (site?.accounts && localStorage.getItem('token') !== setUpWith) {
    // Another account has another page, and must find nothing of the last one's.
    location.reload();
    return;
  }
  let waitMs = REFRESH_MS;
  try {
    await readAndShow();
  } catch (error) {
    markOld(error instanceof NotSignedIn ? 'signedOut' : 'offline');
    if (!(error instanceof NotSignedIn)) {
      console.warn(error.stack ?? `${error}`);
    } else {
      askToSignIn(error);
      waitMs = 1000 * error.seconds;
    }
  }
  timer = document.hidden || !waitMs ? 0 : setTimeout(refresh, waitMs);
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
watchSignIn(refresh);
addEventListener('hashchange', () => views && open(chosenView()));
['hashchange', 'wished', 'visibilitychange'].forEach(event => addEventListener(event, refresh));
refresh();
