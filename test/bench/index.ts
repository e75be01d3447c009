// Prints the benchmark table. Name parts to run only those: npm run bench -- speed footprint

import { availableParallelism, cpus, loadavg } from 'node:os';
import { billRows } from './bill.ts';
import { dashboardRows } from './dashboard.ts';
import { fleetRows } from './fleet.ts';
import { footprintRows } from './footprint.ts';
import { meterRows } from './meter.ts';
import { repositoryRows } from './repository.ts';
import { scaleRows } from './scale.ts';
import { speedRows } from './speed.ts';
import { workerCpuRows } from './worker-cpu.ts';

const PARTS = {
  speed: speedRows,
  footprint: footprintRows,
  meter: meterRows,
  repository: repositoryRows,
  scale: scaleRows,
  fleet: fleetRows,
  bill: billRows,
  worker: workerCpuRows,
  dashboard: dashboardRows,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(PARTS).join(', ')}.`);

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`,
);
console.log('| Measure | Result | Target | |\n|---|---|---|---|');
for (const name of wanted) {
  for (const { measure, result, target, met } of await PARTS[name]()) {
    console.log(
      `| ${measure} | ${result} | ${target} | ${met === undefined ? '' : met ? 'met' : 'missed'} |`,
    );
  }
}
