import { overviewWords } from './overview-words.js';
import { wishWords } from './wish-words.js';

/** @type {Record<string, [english: string, german: string]>} */
const words = {
  ...overviewWords,
  ...wishWords,
  now: ['Now', 'Jetzt'],
  plan: ['Plan', 'Plan'],
  history: ['History', 'Verlauf'],
  settings: ['Settings', 'Einstellungen'],
  forInstallers: ['Installer', 'Installateur'],
  otherLanguage: ['Deutsch', 'English'],
  signIn: ['Sign in', 'Anmelden'],
  token: ['Token', 'Zugangscode'],
  signInHelp: [
    'Scan the QR code from your installer (hems sign-in prints it), or enter the token or its link.',
    'Scannen Sie den QR-Code Ihres Fachbetriebs (hems sign-in druckt ihn), oder geben Sie den Zugangscode oder seinen Link ein.',
  ],
  wrongToken: ['That token is not right.', 'Dieser Zugangscode stimmt nicht.'],
  saved: ['Saved.', 'Gespeichert.'],
  notStored: [
    'In force, but not saved yet: a restart would forget it.',
    'Gilt, ist aber noch nicht gespeichert: Nach einem Neustart wäre es vergessen.',
  ],
  refused: ['Not saved: {}', 'Nicht gespeichert: {}'],
  setpoint: ['Set to', 'Soll'],
  cooler: ['Half a degree cooler', 'Ein halbes Grad kühler'],
  warmer: ['Half a degree warmer', 'Ein halbes Grad wärmer'],
  outside: ['{} outside.', 'Draußen {}.'],
  hotWater: ['Hot water', 'Warmwasser'],
  boost: ['Heat now', 'Jetzt erhitzen'],
  battery: ['Battery', 'Batterie'],
  powerNow: ['Power now', 'Leistung jetzt'],
  sun: ['Solar', 'Solar'],
  fromGrid: ['From the grid', 'Aus dem Netz'],
  toGrid: ['To the grid', 'Ins Netz'],
  chargesAt: ['Charging at {}.', 'Lädt mit {}.'],
  dischargesAt: ['Discharging at {}.', 'Entlädt mit {}.'],
  fromBattery: ['From the battery', 'Aus der Batterie'],
  toBattery: ['To the battery', 'In die Batterie'],
  heatPump: ['Heat pump', 'Wärmepumpe'],
  household: ['Household', 'Haushalt'],
  noMeters: ['Nothing measures power here.', 'Hier wird keine Leistung gemessen.'],
  planSummary: [
    'In the next {} hours, the heat pump will use about {}.',
    'In den nächsten {} Stunden braucht die Wärmepumpe etwa {}.',
  ],
  importSummary: [
    'In the next {} hours, the home will take about {} from the grid.',
    'In den nächsten {} Stunden bezieht das Haus etwa {} aus dem Netz.',
  ],
  plantSummary: [
    'In the next {} hours, heating and cooling will use about {} of electricity.',
    'In den nächsten {} Stunden brauchen Heizung und Kühlung etwa {} Strom.',
  ],
  heatSummary: [
    'In the next {} hours, your flat will get about {} of heat.',
    'In den nächsten {} Stunden bekommt Ihre Wohnung etwa {} Wärme.',
  ],
  coldSummary: [
    'In the next {} hours, your flat will get about {} of cooling.',
    'In den nächsten {} Stunden bekommt Ihre Wohnung etwa {} Kälte.',
  ],
  unserved: [
    'The household may run short by about {}. Please save power.',
    'Dem Haushalt könnten etwa {} fehlen. Bitte sparen Sie Strom.',
  ],
  islandNote: [
    'There is no grid here. The household gets power before heating and cooling do.',
    'Hier gibt es kein Netz. Der Haushalt bekommt Strom vor Heizung und Kühlung.',
  ],
  flat: ['Flat', 'Wohnung'],
  valveOpen: ['Valve open.', 'Ventil offen.'],
  valveShut: ['Valve shut.', 'Ventil geschlossen.'],
  coolsTo: ['Cooling aims for {} at most.', 'Die Kühlung zielt auf höchstens {}.'],
  heat: ['Heat', 'Wärme'],
  cold: ['Cold', 'Kälte'],
  cooling: ['Cooling', 'Kühlung'],
  heatAndCold: ['Heating and cooling', 'Heizung und Kühlung'],
  buffer: ['Buffer', 'Pufferspeicher'],
  coldStore: ['Cold store', 'Kältespeicher'],
  storeChart: ['Stores, °C', 'Speicher, °C'],
  flatEnergyChart: ['Energy, kWh', 'Energie, kWh'],
  flatsTitle: ['Heat and cost by flat', 'Wärme und Kosten je Wohnung'],
  shareTitle: ['Your share of the cost', 'Ihr Anteil an den Kosten'],
  share: ['Cost', 'Kosten'],
  sharePrice: ['A kWh cost {}.', 'Eine kWh kostete {}.'],
  shareMethod: [
    'All flats pay the same mean price for each kWh of heat or cold over this period. Hot water and monthly charges '
      + 'are left out. Without its own meter, a flat’s heat is estimated from its valve. This is not a calibrated bill.',
    'Alle Wohnungen zahlen in diesem Zeitraum denselben mittleren Preis je kWh Wärme oder Kälte. Warmwasser und '
      + 'Grundpreise zählen nicht mit. Ohne eigenen Zähler wird die Wärme einer Wohnung aus ihrem Ventil geschätzt. '
      + 'Dies ist keine geeichte Abrechnung.',
  ],
  noShare: ['No cost is known for this period.', 'Für diesen Zeitraum sind keine Kosten bekannt.'],
  allAway: ['Whole building away', 'Ganzes Haus abwesend'],
  awayTitle: ['Away: {}', 'Abwesend: {}'],
  flatAwayHelp: [
    'Only this flat saves energy, and it is comfortable again on your return.',
    'Nur diese Wohnung spart Energie, und bei Ihrer Rückkehr ist es wieder behaglich.',
  ],
  noPlan: ['There is no plan at the moment.', 'Zurzeit gibt es keinen Plan.'],
  roomChart: ['Room temperature, °C', 'Raumtemperatur, °C'],
  priceChart: ['Price, {}', 'Strompreis, {}'],
  powerChart: ['Power, kW', 'Leistung, kW'],
  socChart: ['Battery, %', 'Batterie, %'],
  room: ['Room', 'Raum'],
  outdoors: ['Outside', 'Draußen'],
  band: ['Comfort band', 'Komfortbereich'],
  price: ['Price', 'Preis'],
  estimated: ['Estimated', 'Geschätzt'],
  asTable: ['As a table', 'Als Tabelle'],
  time: ['Time', 'Zeit'],
  download: ['Download CSV', 'CSV herunterladen'],
  day: ['Day', 'Tag'],
  month: ['Month', 'Monat'],
  year: ['Year', 'Jahr'],
  earlier: ['Earlier', 'Früher'],
  later: ['Later', 'Später'],
  savingTitle: ['Estimated saving against a heating curve', 'Geschätzte Ersparnis gegenüber einer Heizkurve'],
  saving: ['Saving', 'Ersparnis'],
  bill: ['Bill', 'Stromkosten'],
  methodTitle: ['How is this estimated?', 'Wie wird das geschätzt?'],
  method: [
    'The past is replayed with your measured household load, solar power, weather and prices, as if the heat pump '
      + 'followed a well-set heating curve and the battery its own automatic. Heat lost by keeping rooms or tank warmer '
      + 'counts against Hems, and so does a worse efficiency. The saving is that bill less the real one. Days of '
      + 'cooling, and those without control or meters, are left out, and a day that has only begun says little.',
    'Die Vergangenheit wird mit Ihrem gemessenen Haushaltsstrom, Solarstrom, Wetter und den Preisen nachgerechnet, als '
      + 'folgte die Wärmepumpe einer gut eingestellten Heizkurve und die Batterie ihrer eigenen Automatik. Verluste durch '
      + 'wärmere Räume oder Speicher zählen gegen Hems, ebenso ein schlechterer Wirkungsgrad. Die Ersparnis ist der '
      + 'Unterschied der beiden Rechnungen. Tage mit Kühlung, ohne Steuerung oder ohne Zähler fehlen, und ein eben '
      + 'begonnener Tag sagt wenig.',
  ],
  energyChart: ['Electricity, kWh', 'Strom, kWh'],
  temperatureChart: ['Temperatures, °C', 'Temperaturen, °C'],
  objective: ['What matters most', 'Was am meisten zählt'],
  cost: ['Low cost', 'Niedrige Kosten'],
  comfort: ['An even temperature', 'Gleichmäßige Temperatur'],
  selfSufficiency: ['Own solar power', 'Eigener Solarstrom'],
  co2: ['Low CO₂', 'Wenig CO₂'],
  wind: ['Surplus wind power', 'Überschüssiger Windstrom'],
  save: ['Save', 'Speichern'],
  off: ['End', 'Beenden'],
  from: ['From', 'Ab'],
  to: ['To', 'Bis'],
  until: ['Until', 'Bis'],
  quiet: ['Quiet hours', 'Ruhezeit'],
  quietHelp: [
    'The heat pump runs at low output, unless the home gets cold.',
    'Die Wärmepumpe läuft gedrosselt, außer es wird kalt.',
  ],
  away: ['Away', 'Abwesend'],
  awayHelp: [
    'The home cools down, and is warm again when you return.',
    'Das Haus kühlt ab und ist bei Ihrer Rückkehr wieder warm.',
  ],
  backAt: ['Back on', 'Zurück am'],
  modelTitle: ['What Hems knows of your home', 'Was Hems über Ihr Haus weiß'],
  learnt: [
    'Last improved on {}. In its test, it foresaw the room a day ahead to within {}.',
    'Zuletzt verbessert am {}. Im Test traf die Vorhersage den Raum einen Tag voraus auf {} genau.',
  ],
  notLearnt: [
    'The installer’s figures are in use. Hems looks for better ones while it heats.',
    'Es gelten die Werte des Fachbetriebs. Beim Heizen sucht Hems nach besseren.',
  ],
  quantity: ['Figure', 'Größe'],
  configured: ['Installer', 'Fachbetrieb'],
  learntColumn: ['Learnt', 'Gelernt'],
  loss: ['Heat loss', 'Wärmeverlust'],
  roomMass: ['Mass of rooms', 'Masse der Räume'],
  slabMass: ['Mass of floor', 'Masse des Bodens'],
  coupling: ['Floor to room', 'Boden zu Raum'],
  solarFactor: ['Share of sun', 'Anteil der Sonne'],
  internalGain: ['Other heat', 'Übrige Wärme'],
  cop: ['Rated COP', 'Nenn-COP'],
  runningDraw: ['Draw while running', 'Grundlast im Betrieb'],
  capacity: ['Most heat', 'Höchste Wärmeleistung'],
  curveWatching: [
    'Hems has watched the heat pump’s own curve for {} hours. Judging it takes a week or two of heating.',
    'Hems beobachtet die Heizkurve der Wärmepumpe seit {} Stunden. Die Bewertung braucht ein bis zwei Heizwochen.',
  ],
  curveLearnt: [
    'The heat pump’s own curve gives a flow of {} at {} outside, and {} more for each degree colder.',
    'Die Heizkurve der Wärmepumpe ergibt {} Vorlauf bei {} Außentemperatur, und je Grad kälter {} mehr.',
  ],
  curveTank: ['It heats hot water from {} to {}.', 'Warmwasser wird von {} auf {} erhitzt.'],
  curveHolds: [
    'Left alone, that is enough for rooms at {}, and {} is wanted.',
    'Ohne Eingriff reicht das für {} im Raum, gewünscht sind {}.',
  ],
  curveWellSet: ['The curve is well set.', 'Die Heizkurve ist gut eingestellt.'],
  curveTooHigh: [
    'The curve is too high: have it lowered by about {} of flow, or the unit’s room setpoint by {}.',
    'Die Heizkurve ist zu hoch: Lassen Sie den Vorlauf um etwa {} senken, oder den Raumsollwert am Gerät um {}.',
  ],
  curveTooLow: [
    'The curve is too low: have it raised by at least {} of flow, or the unit’s room setpoint by {}. As it is, the '
      + 'rooms go cold when Hems is off, and Hems has to raise the unit even when electricity is dear.',
    'Die Heizkurve ist zu niedrig: Lassen Sie den Vorlauf um mindestens {} anheben, oder den Raumsollwert am Gerät '
      + 'um {}. Sonst werden die Räume ohne Hems kalt, und Hems muss auch bei teurem Strom nachheizen lassen.',
  ],
  curveSaving: [
    'That would save an estimated {} of electricity{} in {} days at {} outside.',
    'Das spart geschätzt {} Strom{} in {} Tagen bei {} Außentemperatur.',
  ],
  forget: ['Start afresh', 'Neu lernen'],
  forgetAsk: ['Forget all that has been learnt of the house?', 'Alles über das Haus Gelernte vergessen?'],
  pause: ['Pause', 'Pause'],
  pauseHelp: [
    'Heat pump and battery control themselves until then.',
    'Wärmepumpe und Batterie regeln sich bis dahin selbst.',
  ],
  batteryPauseHelp: ['Your devices control themselves until then.', 'Ihre Geräte regeln sich bis dahin selbst.'],
  bandTitle: ['Comfort band: {}', 'Komfortbereich: {}'],
  bandHelp: [
    'A wider band lets the house store more cheap heat.',
    'Je weiter der Bereich, desto mehr günstige Wärme speichert das Haus.',
  ],
  below: ['Degrees below', 'Grad darunter'],
  above: ['Degrees above', 'Grad darüber'],
  scheduleTitle: ['Weekly schedule: {}', 'Wochenplan: {}'],
  scheduleHelp: [
    'Enter when it should be warm. Heating starts early enough by itself.',
    'Tragen Sie ein, ab wann es warm sein soll. Geheizt wird von selbst früh genug.',
  ],
  entryBelow: [
    'From this time the room may be {} degrees colder, whatever is set above.',
    'Ab dieser Zeit darf der Raum {} Grad kälter sein, unabhängig von der Einstellung oben.',
  ],
  entryAbove: [
    'From this time the room may be {} degrees warmer, whatever is set above.',
    'Ab dieser Zeit darf der Raum {} Grad wärmer sein, unabhängig von der Einstellung oben.',
  ],
  add: ['Add a time', 'Schaltzeit hinzufügen'],
  remove: ['Remove', 'Entfernen'],
  loads: ['Cars and appliances', 'Autos und Geräte'],
  plugged: ['Plugged in', 'Angesteckt'],
  unplugged: ['Not plugged in', 'Nicht angesteckt'],
  chargerSilent: ['The charger does not say whether a car is there.', 'Die Wallbox meldet nicht, ob ein Auto da ist.'],
  usuallyBack: ['It is usually back at about {}.', 'Es ist meist gegen {} zurück.'],
  charging: ['It is charging.', 'Es lädt.'],
  notCharging: ['It is not charging just now.', 'Es lädt gerade nicht.'],
  takesNoMore: ['It takes no more, although it is not full.', 'Es nimmt nichts mehr an, obwohl es nicht voll ist.'],
  chargerLost: [
    'The charger does not answer, so Hems can neither see nor steer the charging.',
    'Die Wallbox antwortet nicht. Hems kann das Laden weder sehen noch steuern.',
  ],
  heldBack: [
    'It is due, and waits for room under a limit on power, or for the end of a short pause.',
    'Es ist an der Reihe und wartet, bis eine Leistungsgrenze es zulässt oder eine kurze Pause endet.',
  ],
  seemsFull: ['It takes no more, so it seems to be full.', 'Es nimmt nichts mehr an und scheint voll zu sein.'],
  offeredIdle: ['It is offered {}, but takes nothing so far.', 'Ihm werden {} angeboten, doch es lädt bisher nicht.'],
  offeredUnmetered: [
    'It is offered {}. What it takes is not measured.',
    'Ihm werden {} angeboten. Was es lädt, wird nicht gemessen.',
  ],
  unmetered: ['What it takes is not measured.', 'Was es lädt, wird nicht gemessen.'],
  takenSince: ['It has taken {} since {}.', 'Geladen: {}, angesteckt seit {}.'],
  startsAt: ['The start is planned for {}.', 'Der Start ist für {} geplant.'],
  readyAt: ['It should be ready by {}.', 'Voraussichtlich fertig: {}.'],
  dueAt: ['It is to be ready by {}.', 'Es soll bis {} fertig sein.'],
  late: ['It cannot be ready by {}. Expect it by {}.', 'Bis {} ist es nicht zu schaffen, sondern erst bis {}.'],
  readyOnlyAt: ['But it cannot be ready before {}.', 'Vor {} ist es aber nicht zu schaffen.'],
  byHabit: ['It is to be full by {}, when it usually leaves.', 'Es soll bis {} voll sein, dann fährt es meist los.'],
  noHabit: [
    'Without a target it may charge at once, until its usual times are known.',
    'Ohne Ziel darf es sofort laden, bis seine üblichen Zeiten bekannt sind.',
  ],
  chargeUnknown: [
    'Its charge is unknown, so it is charged until full, and the time is a guess.',
    'Der Ladestand ist unbekannt: Es wird voll geladen, und die Zeit ist geschätzt.',
  ],
  solarOnly: ['It gets only spare solar power.', 'Es bekommt nur übrigen Sonnenstrom.'],
  targetReached: ['The target is reached.', 'Das Ziel ist erreicht.'],
  carMode: ['How to charge', 'Lademodus'],
  modePlan: ['Plan', 'Plan'],
  modeSolar: ['Solar', 'Sonne'],
  modeNow: ['Now', 'Sofort'],
  modeOff: ['Off', 'Aus'],
  noTarget: ['Set a target', 'Ziel festlegen'],
  target: ['Target: {} {}', 'Ziel: {} {}'],
  targetRests: ['(counts only under Plan)', '(gilt nur unter Plan)'],
  byOnce: ['by {}', 'bis {}'],
  byDaily: ['by {} each day', 'täglich bis {}'],
  byWeekly: ['by {} on {}', 'bis {} am {}'],
  amount: ['Target', 'Ziel'],
  unit: ['Unit', 'Einheit'],
  unitSoc: ['% charge', '% Ladestand'],
  unitKwh: ['kWh to add', 'kWh nachladen'],
  repeat: ['How often', 'Wie oft'],
  once: ['Once', 'Einmal'],
  weekly: ['Weekly', 'Wöchentlich'],
  readyBy: ['Ready by', 'Fertig bis'],
  chooseDay: ['Choose at least one day.', 'Wählen Sie mindestens einen Tag.'],
  runNow: ['Run now', 'Jetzt starten'],
  stopRun: ['Stop', 'Stoppen'],
  planRun: ['Plan a run', 'Lauf planen'],
  runTarget: ['Ready {}', 'Fertig {}'],
  nowReplaces: ['“Run now” replaces the weekly time.', '„Jetzt starten“ ersetzt die wöchentliche Zeit.'],
  running: ['It is running.', 'Das Gerät läuft.'],
  waiting: ['It is waiting.', 'Das Gerät wartet.'],
  orderedIdle: [
    'It is told to run, but takes no power just now.',
    'Das Gerät soll laufen, braucht aber gerade keinen Strom.',
  ],
  orderedUnmetered: [
    'It is told to run. What it takes is not measured.',
    'Das Gerät soll laufen. Sein Verbrauch wird nicht gemessen.',
  ],
  lastRun: ['Its last run ended {}.', 'Der letzte Lauf endete {}.'],
  noRun: ['No run is planned.', 'Es ist kein Lauf geplant.'],
  total: ['Total', 'Summe'],
  lasts: ['so far', 'bisher'],
  noSessions: ['Nothing was charged or run in this period.', 'In diesem Zeitraum wurde nichts geladen oder gestartet.'],
  costTitle: ['How is the cost counted?', 'Wie werden die Kosten gezählt?'],
  costMethod: [
    'Each kWh costs what your power cost at that moment: the price for what was bought, the feed-in forgone for '
      + 'your own solar power, and for the battery what its charge had cost. Monthly and peak charges are left out. '
      + 'A ~ marks energy that was ordered, and not measured.',
    'Jede kWh kostet, was Ihr Strom in diesem Moment kostete: den Preis für gekauften Strom, die entgangene '
      + 'Vergütung für eigenen Sonnenstrom und bei der Batterie, was ihre Ladung gekostet hat. Grund- und '
      + 'Leistungspreise fehlen. Ein ~ steht für Energie, die vorgegeben und nicht gemessen wurde.',
  ],
  loadsStay: [
    'In the replay, cars and appliances start at once, so what moving them saves is counted.',
    'In der Nachrechnung starten Autos und Geräte sofort. Was ihr Verschieben spart, zählt also mit.',
  ],
  readiness: ['Ready to steer?', 'Bereit zu steuern?'],
  passed: ['In order', 'In Ordnung'],
  stillOpen: ['Open', 'Offen'],
  weatherBy: ['Weather data by', 'Wetterdaten von'],
  pvBy: ['Solar forecast by', 'Solarprognose von'],
  co2By: ['Emissions from', 'Emissionen von'],
  pricesBy: ['Prices from', 'Preise von'],
  simulated: [
    'A simulated home with generated weather and prices.',
    'Ein simuliertes Haus mit erzeugtem Wetter und erzeugten Preisen.',
  ],
};

export const language = (localStorage.getItem('language') ?? navigator.language).startsWith('de') ? 'de' : 'en';

/** @param {string} key */
export const knows = key => Object.hasOwn(words, key);

/** @param {string} key @param {...(string | number)} values for each {} in turn */
export function say(key, ...values) {
  return words[key][language === 'de' ? 1 : 0].replace(/\{\}/g, () => `${values.shift()}`);
}

/** @param {ParentNode} root */
export function translate(root) {
  root.querySelectorAll('[data-word]').forEach(each => { each.textContent = say(each.getAttribute('data-word')); });
  root.querySelectorAll('[data-label]').forEach(each => { each.ariaLabel = say(each.getAttribute('data-label')); });
}
