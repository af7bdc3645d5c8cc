/** Whether a scheme's largest error over the perturbation parameter falls as the mesh is refined. */
import { figure, rough } from '../numeric/wording.js';
import { isNoise, ordersOf, worstOf, type Reading } from './measure.js';
import type { Perturbation } from './plan/perturbation.js';
import type { Verdict } from './result.js';
import type { Probe, Scan } from './parameter-scan.js';

// Uniform methods in use have order 1/2 or more, less a logarithm. Between the two bounds the
// meshes of a scan cannot tell slow convergence from an error that levels off.
const CONVERGES = 0.4;
const STALLS = 0.25;
/** A scan proves nothing unless its layers get this much thinner than its finest step. */
const DEPTH = 100;

type Finding = [uniform: boolean | null, grounds: string, order?: number];

/** The end of the scan, if the error is still rising there as the layer thins. */
function runaway(probes: readonly Probe[], worst: Reading): [Probe, Probe] | undefined {
  const last = probes[probes.length - 1];
  const earlier = probes.findLast(({ width }) => width >= 16 * last.width);
  const [before, after] = [earlier, last].map((probe) => probe?.readings.at(-1));
  if (!earlier || !before || !after || isNoise(after)) return undefined;
  return after.error >= worst.error && after.error > 2 * before.error ? [earlier, last] : undefined;
}

function weigh({ n, probes: all, spike }: Scan, { name }: Perturbation): Finding {
  const finest = n[n.length - 1];
  const at = ({ value }: Probe): string => `${name} = ${rough(value, 3)}`;
  const errorAt = (probe: Probe): string => figure(probe.readings.at(-1)?.error ?? 0);
  const probes = all.filter(({ readings }) => readings.every(Boolean));
  if (probes.length === 0)
    return [null, `no value of ${name} gave both a reference and a solution on every mesh`];
  if (spike)
    return [
      false,
      `its error spikes to ${errorAt(spike)} in a narrow range about ${at(spike)}, with n = ${finest}`,
    ];

  const maxima = n.flatMap((_, k) => worstOf(probes.map(({ readings }) => readings[k])) ?? []);
  const [first, last] = [maxima[0], maxima[maxima.length - 1]];
  const [widest, thinnest] = [probes[0], probes[probes.length - 1]];
  const range = `over ${probes.length} values of ${name} from ${rough(widest.value, 3)} to ${rough(thinnest.value, 3)}`;
  const trend = (verb: string): string =>
    `${range}, the largest true error ${verb} from ${figure(first.error)} at n = ${n[0]} to ${figure(last.error)} at n = ${finest}`;
  const rising = runaway(probes, last);
  if (rising) {
    const [from, to] = rising.map((probe) => `${errorAt(probe)} at ${at(probe)}`);
    return [
      false,
      `with n = ${finest} its error keeps growing as the layer thins, from ${from} to ${to}`,
    ];
  }
  const orders = ordersOf(n, maxima).filter((order) => order !== null);
  const overall = orders.reduce((total, order) => total + order, 0) / orders.length;
  const slowest = Math.min(overall, ...orders.slice(-1));
  if (slowest < STALLS)
    return [false, trend('goes') + (overall < STALLS ? '' : ', and has stopped falling')];

  const broken = all.find(({ breakdown }) => breakdown);
  if (broken)
    return [null, `it gives no answer at ${at(broken)}, with n = ${finest} (${broken.breakdown})`];
  if (thinnest.width * finest * DEPTH > 1)
    return [
      null,
      `no true error could be had beyond ${at(thinnest)}, where the layer is not yet far thinner than a step`,
    ];
  if (orders.length === 0)
    return [true, `${range}, its error at n = ${finest} is ${figure(last.error)} at most`];
  return slowest < CONVERGES
    ? [null, `${trend('falls')}, which is too slow to tell`]
    : [true, trend('falls'), orders[orders.length - 1]];
}

/** `tableOrder` is that of the table's true maxima, on meshes finer than the scan's. */
export function verdictOf(
  label: string,
  perturbation: Perturbation,
  scan: Scan,
  tableOrder?: number | null,
): Verdict {
  const found = weigh(scan, perturbation);
  const [uniform, grounds, order]: Finding =
    found[0] && typeof tableOrder === 'number' && tableOrder < STALLS
      ? [null, `${found[1]}, but on the finest meshes of the table it stops falling`]
      : found;
  const property = `${perturbation.name}-uniform on this problem`;
  const claim =
    uniform === null
      ? `It is undecided whether ${label} is ${property}`
      : uniform
        ? `${label} looks ${property}${order === undefined ? '' : `, of order ${order.toFixed(1)}`}`
        : `${label} is not ${property}`;
  const probes = [...scan.probes, ...(scan.spike ? [scan.spike] : [])];
  const points = probes
    .map(({ value, readings }) => ({ value, errors: readings.map((r) => r?.error ?? null) }))
    .sort((p, q) => p.value - q.value);
  return {
    uniform,
    order: order ?? null,
    text: `${claim}: ${grounds}.`,
    scan: { n: scan.n, points },
  };
}
