import { expect, it } from 'vitest';
import { SubmitLimit } from './submit-limit.ts';

/** A queue that holds `cap` jobs, some of them a colleague's. Each look gives the sizes of the arrays that it took. */
function cappedQueue(cap, backlog) {
  const limit = new SubmitLimit();
  return async ({ jobs, pending = 0, colleague = 0 }) => {
    const taken = [];
    let held = jobs + colleague;
    let refusals = 0;
    const offer = async (tasks) => {
      if (held + tasks > cap) return ++refusals < 0;
      held += tasks;
      backlog -= tasks;
      return taken.push(tasks) > 0;
    };
    await limit.fill({ offer, largestArray: () => Math.min(1000, backlog) }, { jobs, pending });
    return { taken, refusals };
  };
}

it('submits whole arrays where there is no cap', async () => {
  expect(await cappedQueue(Infinity, 2500)({ jobs: 7 })).toEqual({ taken: [1000, 1000, 500], refusals: 0 });
});

it("takes the room that the user's other jobs leave in one array", async () => {
  const look = cappedQueue(300, 5000);
  expect((await look({ jobs: 300 })).taken).toEqual([]);
  expect(await look({ jobs: 300 })).toEqual({ taken: [], refusals: 1 });
  expect(await look({ jobs: 0 })).toEqual({ taken: [300], refusals: 1 });
});

it("finds the room that a colleague's jobs leave in a few arrays", async () => {
  const look = cappedQueue(300, 5000);
  await look({ jobs: 0, colleague: 300 });
  expect((await look({ jobs: 0 })).taken).toEqual([1, 250, 31, 15, 3]);
});

it('lets room grow while plenty of tasks wait to start, and uses any once none do', async () => {
  const look = cappedQueue(300, 5000);
  await look({ jobs: 0 });
  expect(await look({ jobs: 295, pending: 200 })).toEqual({ taken: [], refusals: 0 });
  expect((await look({ jobs: 240, pending: 145 })).taken).toEqual([60]);
  expect((await look({ jobs: 298, pending: 0 })).taken).toEqual([2]);
});
