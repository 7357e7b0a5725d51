// Chargers on ocpp-rpc in strict mode, with the smart charging of OCPP 1.6 and a car that takes what it is offered.
// Each line of input is [id, command, ...values], and gets one line of JSON in reply. Its clock is the test's.
import { createInterface } from 'node:readline';
import { RPCClient } from 'ocpp-rpc';

const VOLTS = 230;
const RATED_AMPS = 16;
const USUAL_KEYS = {
  SupportedFeatureProfiles: 'Core, SmartCharging, RemoteTrigger',
  NumberOfConnectors: '1',
  ChargeProfileMaxStackLevel: '8',
  ChargingScheduleAllowedChargingRateUnit: 'Current,Power',
  MeterValuesSampledData: 'Energy.Active.Import.Register',
  MeterValueSampleInterval: '900',
};
const USUAL_MEASURANDS = ['Energy.Active.Import.Register', 'Power.Active.Import', 'Current.Import', 'Voltage'];

class Charger {
  calls = [];
  faults = [];
  profiles = [];
  transactions = [];
  transaction = null;
  isPlugged = false;
  status = null;
  queue = Promise.resolve();

  constructor(id, options) {
    this.id = id;
    this.options = options;
    this.keys = { ...USUAL_KEYS, ...options.keys };
    this.now = Date.parse(options.now);
  }

  get stamp() {
    return new Date(this.now).toISOString();
  }

  // The valid profile of the highest stack level decides.
  offer() {
    const isValid = ({ validTo, chargingProfileKind: kind, chargingSchedule: { startSchedule, duration } }) => {
      const start = kind === 'Relative' ? this.startedAt ?? this.now : Date.parse(startSchedule);
      return start <= this.now && !(this.now >= Date.parse(validTo)) && !(this.now >= start + 1000 * duration);
    };
    const [profile] = this.profiles.filter(isValid).sort((one, other) => other.stackLevel - one.stackLevel);
    if (!profile) return { amps: RATED_AMPS, phases: 3 };
    const { chargingRateUnit, chargingSchedulePeriod: [{ limit, numberPhases: phases = 3 }] } = profile.chargingSchedule;
    return { amps: chargingRateUnit === 'W' ? limit / VOLTS / phases : limit, phases };
  }

  get watts() {
    const { amps, phases } = this.offer();
    return this.transaction !== null && amps >= 6 ? amps * phases * VOLTS : 0;
  }

  setProfile({ csChargingProfiles: profile }) {
    const { refuses } = this.options;
    if (refuses === 'levels' && profile.stackLevel > 0) return 'Rejected';
    if (refuses === profile.chargingProfileKind) return 'Rejected';
    const [before, wasCharging] = [this.offer().phases, this.watts > 0];
    this.profiles = this.profiles
      .filter((held) => held.chargingProfileId !== profile.chargingProfileId && held.stackLevel !== profile.stackLevel)
      .concat(profile);
    if (wasCharging && before !== this.offer().phases) this.faults.push('phases switched under load');
    return 'Accepted';
  }

  handlers() {
    const later = (work) => {
      this.queue = this.queue.then(() => new Promise(setImmediate)).then(work).catch(() => {});
      return { status: 'Accepted' };
    };
    return {
      GetConfiguration: () => ({
        configurationKey: Object.entries(this.keys).map(([key, value]) => ({
          key,
          value,
          readonly: key === this.options.readonly,
        })),
      }),
      ChangeConfiguration: ({ key, value }) => {
        const known = this.options.measurands ?? USUAL_MEASURANDS;
        if (!(key in this.keys)) return { status: 'NotSupported' };
        if (key === 'MeterValuesSampledData' && !value.split(',').every((name) => known.includes(name))) {
          return { status: 'Rejected' };
        }
        this.keys[key] = value;
        return { status: 'Accepted' };
      },
      ChangeAvailability: () => ({ status: 'Scheduled' }),
      SetChargingProfile: (request) => ({ status: this.setProfile(request) }),
      ClearChargingProfile: ({ id }) => {
        const count = this.profiles.length;
        this.profiles = this.profiles.filter((profile) => id !== undefined && profile.chargingProfileId !== id);
        return { status: count > this.profiles.length ? 'Accepted' : 'Unknown' };
      },
      RemoteStartTransaction: ({ idTag }) => later(() => this.start(idTag)),
      TriggerMessage: ({ requestedMessage: message }) =>
        later(() => (({ BootNotification: this.boot, MeterValues: this.meter })[message] ?? this.tell).call(this, true)),
    };
  }

  async connect(changes = {}) {
    const { url, password, protocol = 'ocpp1.6', identity = this.id } = { ...this.options, ...changes };
    this.client = new RPCClient({ endpoint: url, identity, password, protocols: [protocol], strictMode: true, reconnect: false });
    this.client.on('strictValidationFailure', ({ method, error }) => this.faults.push(`${method}: ${error.message}`));
    this.client.on('badMessage', ({ error }) => this.faults.push(error.message));
    for (const [action, handler] of Object.entries(this.handlers())) {
      this.client.handle(action, ({ params }) => {
        this.calls.push({ action, ...params });
        return handler(params);
      });
    }
    await this.client.connect();
  }

  async boot() {
    const { vendor = 'Example', model = 'One', firmware = '1.0' } = this.options;
    await this.client.call('BootNotification', { chargePointVendor: vendor, chargePointModel: model, firmwareVersion: firmware });
    await this.tell(true);
  }

  async tell(always) {
    const running = this.watts > 0 ? 'Charging' : 'SuspendedEVSE';
    const plugged = this.transaction === null ? 'Preparing' : running;
    const status = this.isPlugged ? plugged : 'Available';
    if (always || status !== this.status) {
      this.status = status;
      await this.client.call('StatusNotification', { connectorId: 1, errorCode: 'NoError', status, timestamp: this.stamp });
    }
  }

  async meter() {
    const sampledValue = this.keys.MeterValuesSampledData.includes('Power.Active.Import')
      ? [{ measurand: 'Power.Active.Import', unit: 'W', value: `${this.watts}` }]
      : [{ value: '0' }];
    const meterValue = [{ timestamp: this.stamp, sampledValue }];
    await this.client.call('MeterValues', { connectorId: 1, transactionId: this.transaction ?? undefined, meterValue });
  }

  async start(idTag) {
    await this.client.call('Authorize', { idTag });
    const reply = await this.client.call('StartTransaction', { connectorId: 1, idTag, meterStart: 0, timestamp: this.stamp });
    this.startedAt = this.now;
    this.transaction = reply.transactionId;
    this.transactions.push(reply.transactionId);
  }

  async plug(isPlugged) {
    this.isPlugged = isPlugged;
    this.transaction = null;
    await this.tell();
  }

  drop() {
    return this.client.close({ force: true });
  }

  // It loses its profiles, and the stop of its transaction is never sent.
  async reboot() {
    await this.drop();
    this.profiles = [];
    this.transaction = null;
    await this.connect();
    await this.boot();
  }

  call(action, payload) {
    return this.client.call(action, payload);
  }

  // Sends text that no validator has seen, and tells whether the server ends the connection.
  async raw(text) {
    this.client.sendRaw(text);
    return this.client.call('Heartbeat', {}).then(() => 'open', () => 'closed');
  }

  async tick(now) {
    this.now = Date.parse(now);
    await this.queue;
    if (this.client.state === RPCClient.OPEN) {
      await this.tell();
      if (this.transaction !== null) await this.meter();
    }
    const { calls, faults, profiles, transactions, keys, watts } = this;
    return { ...this.offer(), watts, calls, faults, profiles, transactions, keys };
  }
}

const chargers = new Map();
for await (const line of createInterface({ input: process.stdin })) {
  const [id, command, ...values] = JSON.parse(line);
  try {
    if (command === 'create') chargers.set(id, new Charger(id, values[0]));
    const result = command === 'create' ? null : await chargers.get(id)[command](...values);
    console.log(JSON.stringify({ result: result ?? null }));
  } catch (error) {
    console.log(JSON.stringify({ error: `${error.code ?? error.rpcErrorCode ?? error}` }));
  }
}
