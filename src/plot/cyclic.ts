import type { Metadata } from '../core/metadata.js';

/** Whether the values are angles that jump from 180° to −180°. No values lie between the two sides of that jump. */
export function isCyclicAngle({ quantity, unit }: Metadata): boolean {
  return quantity === 'declination' && unit === 'degree';
}
