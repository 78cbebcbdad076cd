import fc from 'fast-check';
import { AGENCIES, PictureModel, steps } from '../../support/picture-model';
import { openWorld } from './world';

// Each reading of the clock is later than the last, as no transfer takes less than a millisecond.
beforeAll(() => {
  let time = Date.parse('2026-02-14T18:00:00Z');
  const real = Date.prototype.toISOString;
  jest.spyOn(Date.prototype, 'toISOString').mockImplementation(() => real.call(new Date(++time)));
});

test('whatever she does, and whenever the work gets done, the five promises hold', async () => {
  // After each step, which pieces of the waiting work are done before her next.
  const plans = fc.array(fc.tuple(steps, fc.array(fc.nat(), { maxLength: 12, size: 'max' })), {
    maxLength: 20,
    size: 'max',
  });
  let [arrivals, corrections] = [0, 0];
  const check = fc.asyncProperty(plans, async (plan) => {
    const observer = Object.fromEntries(
      ['maySend', 'arrived', 'saidDuplicate'].map((name) => [
        name,
        (...args) => model[name](...args),
      ]),
    );
    const world = await openWorld(observer);
    const model = new PictureModel(world);
    for (const [step, choices] of plan) {
      await model.take(step);
      for (const choice of choices) {
        const work = await world.work();
        await work[choice % work.length]?.();
      }
    }
    for (const agency of AGENCIES) world.setServer(agency, 'up');
    for (let left = 1000, work; (work = await world.work()).length > 0; left--) {
      expect(left).toBeGreaterThan(0);
      await work[left % work.length]();
    }
    await model.checkAtRest();
    for (const { id } of model.jobs) expect((await world.job(id)).completed_at).not.toBeNull();
    arrivals += model.received.flat().length;
    corrections += model.received.filter((each) => new Set(each).size > 1).length;
  });
  const numRuns = Number(process.env.IMAGEBUNDLE_TEST_RUNS ?? 300);
  await fc.assert(check, { numRuns });
  expect([arrivals > numRuns, corrections > numRuns / 10]).toEqual([true, true]);
}, 600_000);
