#!/usr/bin/env node
// A one-node Slurm cluster for tests. All of its state is in FOLDER, and it listens on loopback only.
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { $, retry } from 'zx';

const USAGE = `usage: node scripts/slurm-cluster.js start FOLDER   prints the value for SLURM_CONF
       node scripts/slurm-cluster.js stop FOLDER`;
const DAEMONS = ['slurmd', 'slurmctld', 'munged'];
/** Small, so that a batch of a few runs already has to split its arrays. */
const MAX_ARRAY_SIZE = 4;

/** Slurm's daemons can listen either everywhere or on the address of the host's name. */
async function loopbackAddress() {
  const { address } = await lookup(hostname(), { family: 4 });
  if (address.startsWith('127.')) return address;
  throw new Error(`Slurm would listen on ${address}. Give "${hostname()}" a loopback address in /etc/hosts.`);
}

async function freePorts(address, count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function slurmConf(folder) {
  const address = await loopbackAddress();
  const [controllerPort, nodePort] = await freePorts(address, 2);
  const { username } = userInfo();
  return `ClusterName=cachecup
SlurmctldHost=localhost(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=${MAX_ARRAY_SIZE}
KillWait=2
NodeName=node NodeHostname=localhost NodeAddr=${address} CPUs=2 RealMemory=8192
PartitionName=main Nodes=node Default=YES
PartitionName=other Nodes=node
`;
}

async function start(folder) {
  // slurm.conf has no quoting that holds for every key.
  if (!/^[\w./-]+$/.test(folder)) throw new Error(`${folder}: use a path of letters, digits, ".", "_" and "-".`);
  if (DAEMONS.some((name) => runningPid(folder, name))) throw new Error(`${folder}: its cluster is still running.`);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync($.env.SLURM_CONF, await slurmConf(folder));
  try {
    // --force accepts a folder that other users cannot enter.
    await $`munged --force --key-file=${folder}/munge.key --socket=${folder}/munge.socket \
      --pid-file=${folder}/munged.pid --log-file=${folder}/munged.log --seed-file=${folder}/munged.seed`;
    await $`slurmctld -c`;
    await $`slurmd -N node`;
    await waitUntil(
      async () => (await $`sinfo --noheader --Node --partition=main --format=%T`).stdout.trim() === 'idle',
      `The node did not come up. See the logs in ${folder}.`,
    );
  } catch (error) {
    await stopDaemons(folder);
    throw error;
  }
  console.log($.env.SLURM_CONF);
}

async function stop(folder) {
  try {
    if (!runningPid(folder, 'slurmctld')) return;
    // A job's processes would outlive the daemons.
    await $`scancel --user=${userInfo().username}`;
    await waitUntil(async () => (await $`squeue --noheader`).stdout === '', 'Some jobs did not end.');
  } finally {
    await stopDaemons(folder);
  }
}

async function stopDaemons(folder) {
  for (const name of DAEMONS) {
    const pid = runningPid(folder, name);
    if (!pid) continue;
    process.kill(pid);
    await waitUntil(() => !isRunning(pid, name), `${name} (process ${pid}) did not stop.`);
    rmSync(join(folder, `${name}.pid`), { force: true });
  }
}

function runningPid(folder, name) {
  const file = join(folder, `${name}.pid`);
  const pid = existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0;
  return isRunning(pid, name) ? pid : undefined;
}

/** The name is checked because a stale pid may since have gone to another program. */
function isRunning(pid, name) {
  try {
    return new RegExp(`^${pid} \\(${name}\\) [^Z]`).test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function waitUntil(condition, failure) {
  return retry(300, '200ms', async () => {
    if (!(await condition())) throw new Error(failure);
  });
}

const [action, path] = process.argv.slice(2);
if (!path || !['start', 'stop'].includes(action)) {
  console.error(USAGE);
  process.exit(2);
}
const folder = resolve(path);
$.quiet = true;
$.env = { ...process.env, SLURM_CONF: join(folder, 'slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
try {
  await (action === 'start' ? start(folder) : stop(folder));
} catch (error) {
  console.error(`slurm-cluster: ${error.stderr || error.message}`);
  process.exitCode = 1;
}
