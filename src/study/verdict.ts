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

/** Below this share of the solution, what stops an error may be rounding, or a driver's tolerance. */
const VANISHED = 1e-8;

type Finding = [uniform: boolean | null, grounds: string, order?: number];

/** The largest error on one mesh. */
export type Largest = Reading & { readonly n: number };

/** The order from one mesh to a finer one. NaN if either error is noise. */
const orderOf = (p: Largest, q: Largest): number => ordersOf([p.n, q.n], [p, q])[0] ?? NaN;

const span = (p: Largest, q: Largest): string =>
  `from ${figure(p.error)} at n = ${p.n} to ${figure(q.error)} at n = ${q.n}`;

/** The verdict on an error that falls too slowly between two meshes, with the figures that show it. */
function slowness(subject: string, p: Largest, q: Largest): Finding | undefined {
  const order = orderOf(p, q);
  const trend = `${span(p, q)}, an order of ${rough(Math.round(100 * order) / 100)}`;
  if (order < STALLS) return [false, `${subject} goes ${trend}`];
  if (order < CONVERGES) return [null, `${subject} falls ${trend}, which is too slow to tell`];
  return undefined;
}

const placeOf = ({ value }: Probe, name: string): string => `${name} = ${rough(value, 3)}`;

function breakdownIn(probes: readonly Probe[], name: string, code?: string): Finding | undefined {
  for (const probe of probes) {
    if (!probe.breakdown || (code && probe.breakdown.cause.code !== code)) continue;
    const { n, cause } = probe.breakdown;
    return [null, `it gives no answer at ${placeOf(probe, name)}, with n = ${n} (${cause.reason})`];
  }
  return undefined;
}

/** The end of the scan, if the error is still rising there as the layer thins. */
function runaway(probes: readonly Probe[], worst: Reading): [Probe, Probe] | undefined {
  const last = probes[probes.length - 1];
  const earlier = probes.findLast(({ width }) => width >= 16 * last.width);
  const [before, after] = [earlier, last].map((probe) => probe?.readings.at(-1));
  if (!earlier || !before || !after || isNoise(after)) return undefined;
  return after.error >= worst.error && after.error > 2 * before.error ? [earlier, last] : undefined;
}

function weigh({ n, probes: all, spike }: Scan, name: string): Finding {
  const finest = n[n.length - 1];
  const errorAt = (probe: Probe): string => figure(probe.readings.at(-1)?.error ?? 0);
  // The values that an overflow leaves are those of wide layers, and say nothing of the limit.
  const overflow = breakdownIn(all, name, 'not-finite');
  if (overflow) return overflow;
  const probes = all.filter(({ readings }) => readings.every(Boolean));
  if (probes.length === 0)
    return [null, `no value of ${name} gave both a reference and a solution on every mesh`];
  if (spike)
    return [
      false,
      `its error spikes to ${errorAt(spike)} in a narrow range about ${placeOf(spike, name)}, with n = ${finest}`,
    ];

  const maxima = n.flatMap((count, k) => {
    const worst = worstOf(probes.map(({ readings }) => readings[k]));
    return worst ? { ...worst, n: count } : [];
  });
  const [widest, thinnest] = [probes[0], probes[probes.length - 1]];
  const isDeep = thinnest.width * finest * DEPTH <= 1;
  // The error of a uniform scheme grows too, until the layer is thinner than a step.
  const rising = isDeep && runaway(probes, maxima[maxima.length - 1]);
  if (rising) {
    const [from, to] = rising.map((probe) => `${errorAt(probe)} at ${placeOf(probe, name)}`);
    return [
      false,
      `with n = ${finest} its error keeps growing as the layer thins, from ${from} to ${to}`,
    ];
  }
  const range = `over ${probes.length} values of ${name} from ${rough(widest.value, 3)} to ${rough(thinnest.value, 3)}`;
  const subject = `${range}, the largest true error`;
  const clear = maxima.filter((largest) => !isNoise(largest));
  const [first, before, last] = [clear.at(0), clear.at(-2), clear.at(-1)];
  const slow = first && before && last && [first, before].map((p) => slowness(subject, p, last));
  const stalled = slow?.find((finding) => finding?.[0] === false);
  const doubt = stalled ?? breakdownIn(all, name);
  if (doubt) return doubt;
  if (!isDeep)
    return [
      null,
      `no true error could be had beyond ${placeOf(thinnest, name)}, where the layer is not yet far thinner than a step`,
    ];
  if (!slow)
    return [
      true,
      `${range}, its error at n = ${finest} is ${figure(maxima[maxima.length - 1].error)} at most`,
    ];
  return (
    slow[1] ?? slow[0] ?? [true, `${subject} falls ${span(first, last)}`, orderOf(before, last)]
  );
}

/** A low layer hides under the error elsewhere, until finer meshes have taken that away. */
function followed(found: Finding, { stages }: Scan, name: string): Finding {
  const subject = 'with the layer kept about a step wide, its error';
  const falling = ({ error, n }: Largest): Finding => [
    true,
    `${found[1]}; ${subject} is ${figure(error)} at n = ${n}`,
    found[2],
  ];
  const path: Largest[] = [];
  for (const { n, probes } of stages()) {
    const broken = breakdownIn(probes, name);
    if (broken) return broken;
    const readings = probes.map((probe) => probe.readings[0]);
    const worst = worstOf(readings);
    if (!worst || !readings.every(Boolean)) break;
    if (isNoise(worst) || worst.error < VANISHED * worst.size) return falling({ ...worst, n });
    path.push({ ...worst, n });
  }
  const [before, last] = path.slice(-2);
  if (!last) return [null, `${found[1]}, but it could not be followed to finer meshes`];
  return slowness(subject, before, last) ?? falling(last);
}

/** `finer` holds the table's true maxima on its last two meshes, if it goes beyond the scan's. */
export function verdictOf(
  label: string,
  perturbation: Perturbation,
  scan: Scan,
  finer: readonly Largest[],
): Verdict {
  let found = weigh(scan, perturbation.name);
  if (found[0]) found = followed(found, scan, perturbation.name);
  if (found[0] && finer.length === 2 && orderOf(finer[0], finer[1]) < STALLS)
    found = [null, `${found[1]}, but in the table it goes ${span(finer[0], finer[1])}`];
  const [uniform, grounds, order] = found;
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
