import { modelCard } from './model.js';
import { scheduleForm } from './schedule.js';
import { copyOf, find, wallClock, zonePicker } from './show.js';
import { bind } from './wish-form.js';
import { language, say } from './words.js';

let now = 0;

function until(form, path, preview) {
  const show = time => { form.until.value = time === 'off' ? '' : wallClock(time); };
  return bind(form, { path, show, collect: () => form.until.value, preview });
}

function away(site, form, path) {
  const noteOn = hours => form.until.value > wallClock(now + hours * 3_600_000) ? say('warmsLater') : '';
  return until(form, path, { site, noteOn });
}

function band(site, form, zone) {
  find('h2', form).textContent = say('bandTitle', zone.label[language]);
  return bind(form, {
    path: `zone/${zone.name}/band`,
    show: value => { [form.below.value, form.above.value] = [value.below_k, value.above_k]; },
    collect: () => ({ below_k: form.below.valueAsNumber, above_k: form.above.valueAsNumber }),
    controlOf: field => field === 'above_k' ? form.above : form.below,
    preview: { site },
  });
}

/** The forms of one zone, each with what shows its wish. */
function zoneForms(site, zone) {
  const [first, second] = copyOf('zone-settings-template').children;
  const forms = new Map([[first, band(site, first, zone)], [second, scheduleForm(site, second, zone)]]);
  if (site.flat || site.flats) {
    const third = copyOf('zone-away-template').firstElementChild;
    find('h2', third).textContent = say('awayTitle', zone.label[language]);
    forms.set(third, away(site, third, `zone/${zone.name}/away`));
  }
  find('#model').before(...forms.keys());
  return forms;
}

function commonForms(site) {
  const [objective, quiet] = [find('#objective'), find('#quiet-hours')];
  find('#pause-help').textContent = say(site.heating ? 'pauseHelp' : 'batteryPauseHelp');
  find('#away h2').textContent = say(site.flats ? 'allAway' : 'away');
  return [
    bind(objective, {
      path: 'objective',
      show: value => { objective.objective.value = value; },
      collect: () => objective.objective.value,
    }),
    bind(quiet, {
      path: 'quiet-hours',
      show: value => { [quiet.from.value, quiet.to.value] = value === 'off' ? ['', ''] : value.split('-'); },
      collect: () => `${quiet.from.value}-${quiet.to.value}`,
    }),
    away(site, find('#away'), 'away'),
    until(find('#pause'), 'pause'),
  ];
}

export function settingsView(site) {
  const zones = site.zones.map(zone => zoneForms(site, zone));
  const forms = [...site.common ? commonForms(site) : [], ...zones.flatMap(zone => [...zone.values()])];
  const showChosen = () => zones.forEach((zone, i) => zone.forEach((_, form) => { form.hidden = i !== picker.selectedIndex; }));
  const picker = zonePicker('#settings-zone', site.zones, showChosen);
  showChosen();
  const showModel = !site.heating || site.flats || site.flat ? () => {} : modelCard(site);
  return (state, wishes) => {
    now = Date.parse(state.time);
    forms.forEach(show => show(wishes));
    return showModel();
  };
}
