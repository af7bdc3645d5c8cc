import { LayerfitError } from '../../../../generator/errors.js';
import type { Driver, Nodes } from './driver.js';
import { expandedJunction, equationJunction } from './junctions.js';
import { largeDelayAsPrinted } from './large-delay.js';
import { terminalPoint } from './terminal-point.js';

const DRIVERS = new Map<string, Driver>([
  ['terminal-point', terminalPoint(equationJunction)],
  ['terminal-point-as-printed', terminalPoint(expandedJunction)],
  ['large-delay-as-printed', largeDelayAsPrinted],
]);

/** Solves with the driver that a scheme declares. */
export function runDriver(name: string, ...request: Parameters<Driver>): Nodes {
  const driver = DRIVERS.get(name);
  if (driver) return driver(...request);
  throw new LayerfitError(
    'unsupported',
    `There is no driver "${name}". The drivers are ${[...DRIVERS.keys()].join(', ')}.`,
  );
}
