import fc from 'fast-check';

// A photographer who keeps changing her mind about one picture, and the promises that she is made.
// It knows only what she did, what the API shows, and what the agencies really received.

/** Agency 0 gets everything, 1 gets Kok's pictures and requires a headline, and no rule names 2. */
export const AGENCIES = [0, 1, 2];
export const VERSIONS = [
  { person: 'Kok' },
  { person: 'Kok', headline: 'Gold' },
  { person: 'Leerdam', headline: 'Gold' },
  { person: 'Kok', headline: 'Silver' },
];
export const REQUIREMENTS = [[], [{ field: 'headline', operator: 'exists' }], []];
export const rulesFor = ([all, kok]) => ({
  version: 1,
  rules: [
    { type: 'distribute_all', destination_ids: [all] },
    {
      type: 'filtered_distribute',
      filters: [
        { field: 'persons_shown', operator: 'equals', value: 'Kok', destination_ids: [kok] },
      ],
    },
  ],
});

const agency = fc.constantFrom(...AGENCIES);
/** Counts back from the newest job. */
const job = fc.oneof(fc.constant(0), fc.nat(5));
const step = (weight, type, more = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...more }),
});

export const steps = fc.oneof(
  step(6, 'upload', { version: fc.nat(VERSIONS.length - 1) }),
  step(2, 'cancel', { job }),
  step(2, 'cancel', { job, agency }),
  step(3, 'retry', { job }),
  step(1, 'retry', { job, agency }),
  step(3, 'send', { job, agency }),
  step(1, 'withdraw', { job }),
  step(2, 'restore', { job }),
  step(5, 'server', { agency, state: fc.constantFrom('up', 'up', 'down', 'down', 'refusing') }),
  step(2, 'reset', { job }),
);

const UNSENT = ['pending', 'retrying', 'held', 'failed'];

/** `world` is the product or a part of it. Its `ids` are the agencies' destinations. */
export class PictureModel {
  /** In order: `id`, `version`, and the agencies that she has called it off for. */
  jobs = [];
  /** The versions that each agency has received, in order. */
  received = AGENCIES.map(() => []);
  /** The further copies that she has asked for. */
  asked = AGENCIES.map(() => 0);
  /** The versions that she has cancelled anything of, since she last asked for them. */
  doubted = new Set();
  /** The agencies that she has sent it to by hand. */
  byHand = new Set();
  isWithdrawn = false;
  hasCancelled = false;

  constructor(private world) {}

  /** Oldest first. */
  get versions() {
    return [...new Set(this.jobs.map(({ version }) => version))];
  }

  async take({ type, ...step }) {
    if (type === 'server') return this.world.setServer(step.agency, step.state);
    if (type === 'upload') {
      const job = { version: step.version, off: new Set(this.isWithdrawn ? AGENCIES : []) };
      this.jobs.push(job);
      if (this.isWithdrawn) this.doubted.add(job.version);
      else this.doubted.delete(job.version);
      job.id = await this.world.upload(step.version);
      return;
    }
    const job = this.jobs.at(-1 - (step.job % this.jobs.length));
    if (job) await this[type](job, step.agency);
  }

  async cancel(job, agency) {
    const earlier = this.jobs.slice(0, this.jobs.indexOf(job) + 1);
    await this.callOff(
      earlier.filter(({ version }) => version === job.version),
      agency,
    );
    const body = agency === undefined ? {} : { destination_ids: [this.world.ids[agency]] };
    expect(await this.world.command('cancel', job.id, body)).toBe('done');
  }

  async withdraw(job) {
    await this.callOff(this.jobs);
    this.isWithdrawn = true;
    expect(await this.world.command('withdraw', job.id, {})).toBe('done');
  }

  async restore(job) {
    expect(await this.world.command('restore', job.id)).toBe('done');
    this.isWithdrawn = false;
  }

  async retry(job, agency) {
    const isItsOwn = agency !== undefined && (await this.statusOf(job, agency)) !== undefined;
    if (!this.isWithdrawn) {
      job.off.clear();
      if (isItsOwn) this.asked[agency] += 1;
    }
    const body = isItsOwn ? { resend: [this.world.ids[agency]] } : {};
    expect(await this.world.command('retry', job.id, body)).toBe('done');
  }

  async send(job, agency) {
    const { replaced_by } = await this.world.job(job.id);
    const ageOf = (id) => this.versions.indexOf(this.jobs.find((each) => each.id === id).version);
    const isLastOfItsVersion = job === this.jobs.findLast(({ version }) => version === job.version);
    const isCancelledCorrection =
      replaced_by !== null && isLastOfItsVersion && ageOf(job.id) > ageOf(replaced_by);
    const before = [new Set(job.off), this.asked[agency], new Set(this.byHand)];
    if (isLastOfItsVersion && !this.isWithdrawn) {
      job.off.delete(agency);
      this.asked[agency] += 1;
      this.byHand.add(agency);
    }
    const body = { destination_ids: [this.world.ids[agency]] };
    if ((await this.world.command('send', job.id, body)) === 'done') {
      expect([this.isWithdrawn, (await this.world.job(job.id)).replaced_by]).toEqual([false, null]);
      return;
    }
    expect(this.isWithdrawn || (replaced_by !== null && !isCancelledCorrection)).toBe(true);
    [job.off, this.asked[agency], this.byHand] = before;
  }

  reset(job) {
    return this.world.reset(job.id);
  }

  async callOff(jobs, agency?) {
    this.hasCancelled = true;
    for (const job of jobs) {
      this.doubted.add(job.version);
      const isRouted = await this.world.isRouted(job.id);
      for (const each of agency === undefined ? AGENCIES : [agency])
        if (!isRouted || UNSENT.includes(await this.statusOf(job, each))) job.off.add(each);
    }
  }

  async statusOf({ id }, agency) {
    const { distributions } = await this.world.job(id);
    return distributions.find((each) => each.destination_id === this.world.ids[agency])?.status;
  }

  /** Promises 1 and 4, as a transfer begins. Where the job is not known, any of that version may be it. */
  maySend(agency, version, jobId?) {
    const newer = this.versions.slice(this.versions.indexOf(version) + 1);
    const surelyCounts = (each) => !this.doubted.has(each) || this.received.flat().includes(each);
    const candidates = this.jobs.filter(
      (job) => job.version === version && (jobId ?? job.id) === job.id,
    );
    expect({
      sends: `version ${version} to agency ${agency}`,
      replacedBy: newer.filter(surelyCounts),
      isWithdrawn: this.isWithdrawn,
      isCancelled: candidates.every(({ off }) => off.has(agency)),
    }).toEqual({
      sends: expect.anything(),
      replacedBy: [],
      isWithdrawn: false,
      isCancelled: false,
    });
  }

  arrived(agency, version) {
    const last = this.received[agency].at(-1);
    // The older version never lands after the newer, and none comes twice unasked.
    expect(this.versions.indexOf(version)).toBeGreaterThanOrEqual(this.versions.indexOf(last));
    if (last === version) expect(--this.asked[agency]).toBeGreaterThanOrEqual(0);
    this.received[agency].push(version);
  }

  /** Promise 5, as it is said. */
  saidDuplicate(agency, jobId) {
    // The newest may not have been given its id yet.
    const { version } = this.jobs.find(({ id }) => id === jobId) ?? this.jobs.at(-1);
    expect(this.received[agency].at(-1)).toBe(version);
  }

  /** Promises 2 and 3, once every server is up and nothing is under way. */
  async checkAtRest() {
    const views = await Promise.all(this.jobs.map(({ id }) => this.world.job(id)));
    if (views.length === 0) return;
    const current = this.jobs[views.findIndex(({ replaced_by }) => replaced_by === null)];
    expect(views.map(({ replaced_by }) => replaced_by)).toEqual(
      this.jobs.map((job) => (job === current ? null : current.id)),
    );
    expect(current).toBe(this.jobs.findLast(({ version }) => version === current.version));
    expect(views.map(({ withdrawn }) => withdrawn)).toEqual(views.map(() => this.isWithdrawn));
    if (!this.hasCancelled) expect(current.version).toBe(this.versions.at(-1));

    for (const agency of AGENCIES) {
      const has = this.received[agency].at(-1);
      const statuses = await Promise.all(this.jobs.map((job) => this.statusOf(job, agency)));
      const status = statuses[this.jobs.indexOf(current)];
      const isChosen = agency === 0 || (agency === 1 && VERSIONS[current.version].person === 'Kok');
      const isOwed = isChosen || has !== undefined || this.byHand.has(agency);
      const at = { agency, has, current: current.version, statuses };
      if (isOwed && has !== current.version) {
        const excuses = ['held', 'failed', ...(this.hasCancelled ? ['cancelled', undefined] : [])];
        expect({ ...at, isExcused: excuses.includes(status) }).toEqual({ ...at, isExcused: true });
      }
      const isStale = (job, index) =>
        job !== current &&
        UNSENT.includes(statuses[index]) &&
        (job.version !== current.version || (has === current.version && this.asked[agency] === 0));
      expect({ ...at, stale: this.jobs.filter(isStale) }).toEqual({ ...at, stale: [] });
    }
  }
}
