// The installer's page in English and German. Questions and findings come from the service, in both.
import { language } from '../words.js';

/** @typedef {{ en: string, de: string }} Words */

/** @type {Record<string, [string, string]>} */
const words = {
  setup: ['Set-up', 'Einrichten'],
  commissioning: ['Check', 'Prüfen'],
  changes: ['Changes', 'Änderungen'],
  handover: ['Hand over', 'Übergabe'],
  otherLanguage: ['Deutsch', 'English'],
  signIn: ['Sign in', 'Anmelden'],
  signOut: ['Sign out', 'Abmelden'],
  token: ['The installer’s token', 'Das Installateur-Token'],
  signInHelp: [
    'On the machine, hems sign-in --installer shows it. In Home Assistant, it is in the add-on’s log.',
    'Am Gerät zeigt es hems sign-in --installer. In Home Assistant steht es im Protokoll des Add-ons.',
  ],
  wrongToken: ['This token does not hold here, or no longer.', 'Dieses Token gilt hier nicht oder nicht mehr.'],
  refused: ['Hems has not taken this.', 'Hems hat das nicht angenommen.'],
  offline: ['Hems does not answer.', 'Hems antwortet nicht.'],

  empty: ['No site is set up yet.', 'Noch ist keine Anlage eingerichtet.'],
  stopped: ['The service is not running here.', 'Der Dienst läuft hier nicht.'],
  busy: ['The service is reloading, or waits for the exercise.', 'Der Dienst lädt neu oder wartet auf die Probe.'],
  observes: ['Hems observes, and steers nothing.', 'Hems beobachtet und steuert nichts.'],
  steers: ['Hems is steering.', 'Hems steuert.'],
  handsOff: ['Hems may steer, and for now leaves the devices to themselves.', 'Hems darf steuern und überlässt die Geräte vorerst sich selbst.'],
  alarms: ['Alarms: {}', 'Meldungen: {}'],

  place: ['Place', 'Ort'],
  placeHelp: [
    'The place gives the weather and the design temperature. A map app shows its coordinates. An empty field takes the grey value.',
    'Aus dem Ort folgen Wetter und Auslegungstemperatur. Eine Karten-App zeigt die Koordinaten. Ein leeres Feld nimmt den grauen Wert.',
  ],
  locate: ['Use this device’s position', 'Standort dieses Geräts verwenden'],
  noPosition: ['The browser does not tell its position. Type it in.', 'Der Browser nennt seinen Standort nicht. Tragen Sie ihn ein.'],
  building: ['Building', 'Gebäude'],
  buildingHelp: [
    'A first guess is enough. With a meter on the heat pump, Hems learns the rest.',
    'Eine Schätzung genügt. Mit einem Zähler an der Wärmepumpe lernt Hems den Rest.',
  ],
  heating: ['Heating', 'Heizung'],
  heatingHelp: [
    'The grey values follow from the building. Replace them with those of the data sheets.',
    'Die grauen Werte folgen aus dem Gebäude. Ersetzen Sie sie durch die der Datenblätter.',
  ],
  equipment: ['Equipment', 'Ausstattung'],
  equipmentHelp: ['What makes, stores and uses electricity.', 'Was Strom erzeugt, speichert und verbraucht.'],
  tariff: ['Tariff', 'Tarif'],
  tariffHelp: ['Prices are in euros, not in cents.', 'Preise in Euro, nicht in Cent.'],
  devices: ['Devices', 'Geräte'],
  devicesHelp: ['Choose each device, and read it. Reading switches nothing.', 'Wählen Sie jedes Gerät, und lesen Sie es aus. Dabei wird nichts geschaltet.'],
  access: ['Operation', 'Betrieb'],
  accessHelp: ['Most sites need no change here.', 'Die meisten Anlagen brauchen hier keine Änderung.'],
  review: ['Save', 'Speichern'],
  next: ['Next', 'Weiter'],
  none: ['none', 'keine Angabe'],
  stored: ['stored; type none to remove it', 'gespeichert; none entfernt es'],
  unusableFile: [
    'The site file cannot be read. Saving replaces it, and keeps the old text in the folder changes.',
    'Die Anlagendatei ist nicht lesbar. Speichern ersetzt sie und legt den alten Text im Ordner changes ab.',
  ],
  mendFile: [
    'The site file cannot be read. Mend it on the machine, and reload this page.',
    'Die Anlagendatei ist nicht lesbar. Korrigieren Sie sie am Gerät, und laden Sie diese Seite neu.',
  ],
  startAnew: ['Set the site up anew instead', 'Stattdessen die Anlage neu einrichten'],
  typeAgain: [
    'Reloading the page has dropped this password or token. Type it again, or none to go without.',
    'Beim Neuladen der Seite ging dieses Passwort oder Token verloren. Geben Sie es erneut ein, oder none für keines.',
  ],
  heatLoss: ['Heat loss: {} W/K.', 'Wärmeverlust: {} W/K.'],
  designLoad: ['Design load: {} kW', 'Heizlast: {} kW'],
  designOutdoor: ['at {} °C, without hot water.', 'bei {} °C, ohne Warmwasser.'],
  overwrites: ['This replaces values that were set by hand:', 'Das ersetzt von Hand gesetzte Werte:'],
  warnings: ['Worth a look', 'Bitte ansehen'],
  newFile: ['The new site file', 'Die neue Anlagendatei'],
  differences: ['What changes in the site file', 'Was sich in der Anlagendatei ändert'],
  noDifference: ['Nothing changes in the site file.', 'In der Anlagendatei ändert sich nichts.'],
  save: ['Save and apply', 'Speichern und anwenden'],
  discard: ['Discard', 'Verwerfen'],
  applying: ['Saved. The service is taking it up…', 'Gespeichert. Der Dienst übernimmt es …'],
  inForce: ['The change is in force.', 'Die Änderung ist in Kraft.'],
  reloadYourself: [
    'Saved. The service takes it up at its next start, or with systemctl reload hems.',
    'Gespeichert. Der Dienst übernimmt es beim nächsten Start oder mit systemctl reload hems.',
  ],
  notInForce: ['It is saved, but the service cannot run with it.', 'Es ist gespeichert, aber der Dienst kann damit nicht laufen.'],
  moved: ['The page may have moved. Go on at its new address.', 'Die Seite ist vielleicht umgezogen. Weiter unter der neuen Adresse.'],

  readings: ['Readings', 'Messwerte'],
  read: ['Read the devices', 'Geräte auslesen'],
  reading: ['Reading…', 'Wird gelesen …'],
  answers: ['It answers.', 'Es antwortet.'],
  nothingToRead: ['There is nothing to read. Relays on pins show only in the exercise.', 'Es gibt nichts zu lesen. Relais an Pins zeigen sich erst in der Probe.'],
  room_c: ['Room', 'Raum'],
  outdoor_c: ['Outdoors', 'Außen'],
  flow_c: ['Flow', 'Vorlauf'],
  return_c: ['Return', 'Rücklauf'],
  tank_c: ['Hot water', 'Warmwasser'],
  buffer_c: ['Buffer', 'Puffer'],
  heat_kw: ['Heat to the rooms', 'Heizwärme'],
  hot_water_kw: ['Heat to the tank', 'Wärme für Warmwasser'],
  thermal_kw: ['Heat', 'Wärme'],
  heat_pump_kw: ['Heat pump', 'Wärmepumpe'],
  compressor_running: ['Compressor', 'Verdichter'],
  pv_kw: ['PV', 'PV'],
  battery_kw: ['Battery, charging', 'Batterie, Laden'],
  soc: ['Charge', 'Ladestand'],
  car_kw: ['Car, charging', 'Auto, Laden'],
  car_soc: ['The car’s charge', 'Ladestand des Autos'],
  car_connected: ['Plugged in', 'Angesteckt'],
  grid_kw: ['Grid, import', 'Netz, Bezug'],

  exercise: ['Wiring exercise', 'Verdrahtungsprobe'],
  exerciseHelp: [
    'This pauses the service and switches the heat pump and the battery, also in observe mode. It ends by releasing them. It takes up to about half an hour.',
    'Die Probe hält den Dienst an und schaltet Wärmepumpe und Batterie, auch im Beobachtungsmodus. Am Ende gibt sie beide frei. Sie dauert bis zu etwa einer halben Stunde.',
  ],
  hold: ['Seconds for each state. A battery gets a quarter', 'Sekunden je Zustand. Eine Batterie bekommt ein Viertel'],
  start: ['Switch the devices', 'Geräte schalten'],
  stop: ['Stop and release', 'Abbrechen und freigeben'],
  exercising: ['The exercise is running. It goes on if you close this page.', 'Die Probe läuft, auch wenn Sie diese Seite schließen.'],
  passed: ['Passed', 'Bestanden'],
  open: ['Open', 'Offen'],
  failed: ['Failed', 'Fehler'],
  nothingToTry: ['No device takes commands, so nothing was tried.', 'Kein Gerät nimmt Befehle an, also wurde nichts erprobt.'],
  record: ['Download the record', 'Protokoll herunterladen'],
  steering: ['Steering', 'Steuerung'],
  steeringHelp: [
    'Let Hems steer once the exercise has passed and the plans look right. You can go back at any time.',
    'Lassen Sie Hems steuern, sobald die Probe bestanden ist und die Pläne stimmen. Sie können jederzeit zurück.',
  ],
  steer: ['Let Hems steer', 'Hems steuern lassen'],
  observe: ['Only observe', 'Nur beobachten'],

  created: ['Set up', 'Eingerichtet'],
  changed: ['Changed', 'Geändert'],
  undone: ['Undone', 'Zurückgenommen'],
  exercised: ['Wiring exercise', 'Verdrahtungsprobe'],
  undo: ['Undo this change', 'Diese Änderung zurücknehmen'],
  undoAnyway: ['Undo it anyway', 'Trotzdem zurücknehmen'],
  noChanges: ['Nothing has been changed from this page.', 'Über diese Seite wurde noch nichts geändert.'],

  diagnosis: ['Diagnosis', 'Diagnose'],
  needsService: ['A diagnosis needs the running service and its store.', 'Eine Diagnose braucht den laufenden Dienst und seinen Speicher.'],
  dayShown: ['Day', 'Tag'],
  zoneShown: ['Zone', 'Zone'],
  planOf: ['Compare with the plan of', 'Vergleichen mit dem Plan von'],
  likelyCause: ['Likely cause', 'Wahrscheinliche Ursache'],
  nothingFound: ['The records show no cold spell and no dear day.', 'Die Aufzeichnung zeigt weder Kälte noch einen teuren Tag.'],
  nothingRecorded: ['There is no record of this day. They are kept for 60 days.', 'Von diesem Tag gibt es keine Aufzeichnung. Sie bleibt 60 Tage.'],
  measured: ['Measured', 'Gemessen'],
  planned: ['Planned', 'Geplant'],
  asked: ['Asked for', 'Angefordert'],
  wished: ['Lowest wished', 'Untergrenze'],
  inEffect: ['In force', 'Gültig'],
  roomChart: ['Room, °C', 'Raum, °C'],
  heatChart: ['Heat for the rooms, kW', 'Wärme für die Räume, kW'],
  flowChart: ['Flow, °C', 'Vorlauf, °C'],
  outdoorChart: ['Outdoors, °C', 'Außen, °C'],
  tankChart: ['Hot water, °C', 'Warmwasser, °C'],
  gridChart: ['From the grid, kW', 'Aus dem Netz, kW'],
  socChart: ['Battery’s charge, 0 to 1', 'Ladestand der Batterie, 0 bis 1'],
  priceChart: ['Price, {}/kWh', 'Preis, {}/kWh'],
  alarmsOfDay: ['Alarms ({})', 'Meldungen ({})'],
  decisions: ['Decisions ({})', 'Entscheidungen ({})'],
  archive: ['Save this day as an archive', 'Diesen Tag als Archiv speichern'],
  archiveHelp: [
    'It holds no password or token, but it shows where the home is and when it was used. hems replay reads it.',
    'Es enthält kein Passwort und kein Token, zeigt aber Ort und Nutzung des Hauses. hems replay liest es.',
  ],

  residents: ['Residents', 'Bewohner'],
  residentsHelp: ['This signs a phone in to their page.', 'Das meldet ein Telefon an ihrer Seite an.'],
  broker: ['MQTT for sensors', 'MQTT für Fühler'],
  brokerHelp: ['Port {} of this machine, as the user resident, with this password:', 'Port {} dieses Geräts, als Benutzer resident, mit diesem Passwort:'],
  ownLink: ['Your own link', 'Ihr eigener Link'],
  ownLinkHelp: ['Keep it to come back. Whoever has it can change the whole site.', 'Bewahren Sie ihn auf. Wer ihn hat, kann die ganze Anlage ändern.'],
};

/** @param {string} key */
export const knows = key => Object.hasOwn(words, key);

/** @param {string} key @returns {Words} */
export const inBothLanguages = key => ({ en: words[key][0], de: words[key][1] });

/** @param {Words} text */
export const inOwnLanguage = text => text[language];

/** @param {string} key @param {string | number} figure takes the place of {} */
export const say = (key, figure = '') => words[key][language === 'de' ? 1 : 0].replace('{}', `${figure}`);
