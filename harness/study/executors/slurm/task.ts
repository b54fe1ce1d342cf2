// What a cluster node runs: `node task.js FOLDER`, as one task of the array that FOLDER describes.
import pLimit from 'p-limit';
import { messageOf } from '../../../base/errors.ts';
import { avoidExitDeadlock } from '../../../base/exit-deadlock.ts';
import { writeAtomically } from '../../../base/write-atomically.ts';
import { ResultStore } from '../../store/store.ts';
import { performRun } from '../perform.ts';
import { failurePath, type Orders, placesOf, readOrders } from './job-array.ts';

const folder = process.argv[2];

function complain(error: unknown): void {
  process.exitCode = 1;
  process.stderr.write(`${messageOf(error)}\n`);
}

async function carryOut(orders: Orders, place: number): Promise<void> {
  const run = orders.runs[place];
  const store = new ResultStore(orders.store);
  process.stdout.write(`${run.name}\n`);
  // Another batch, or this task before it was requeued, may have stored it.
  if (store.read(run.key)) return;
  const onOutput = (text: string): void => void process.stdout.write(text);
  try {
    await store.write(run.key, await performRun(run, { timeoutSeconds: orders.timeoutSeconds, onOutput }));
  } catch (error) {
    complain(error);
    // If this fails too, the submitter shows the end of the log.
    await writeAtomically(failurePath(folder, place), messageOf(error)).catch(() => {});
  }
}

try {
  const orders = await readOrders(folder);
  const places = placesOf(Number(process.env.SLURM_ARRAY_TASK_ID), orders.runsPerTask, orders.runs.length);
  const limit = pLimit(Number(process.env.SLURM_CPUS_PER_TASK) || places.length);
  await Promise.all(places.map((place) => limit(carryOut, orders, place)));
} catch (error) {
  complain(error);
}
avoidExitDeadlock();
