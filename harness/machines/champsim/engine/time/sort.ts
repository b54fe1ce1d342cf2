import { Cells } from '../../../shared/engine/storage';
import { Part } from './part';

/** libstdc++ leaves a range this short to its final insertion sort. */
const SHORT_RANGE = 16;

/** Sorts parts by clock as libstdc++ does, which scrambles ties in a long list. `clocks` goes by pace. */
export function sortByClock(parts: Cells<Part>, count: i32, clocks: Cells<i64>): void {
  quicksort(parts, 0, count, clocks);
  for (let next = 1; next < count; next++) {
    for (let at = next; at > 0 && isEarlier(parts, at, at - 1, clocks); at--) swap(parts, at, at - 1);
  }
}

function quicksort(parts: Cells<Part>, start: i32, end: i32, clocks: Cells<i64>): void {
  if (end - start <= SHORT_RANGE) return;
  swap(parts, start, median(parts, start + 1, start + (end - start) / 2, end - 1, clocks));
  let low = start + 1;
  for (let high = end - 1; ; low++, high--) {
    while (isEarlier(parts, low, start, clocks)) low++;
    while (isEarlier(parts, start, high, clocks)) high--;
    if (low >= high) break;
    swap(parts, low, high);
  }
  quicksort(parts, start, low, clocks);
  quicksort(parts, low, end, clocks);
}

function median(parts: Cells<Part>, x: i32, y: i32, z: i32, clocks: Cells<i64>): i32 {
  if (isEarlier(parts, x, y, clocks)) {
    if (isEarlier(parts, y, z, clocks)) return y;
    return isEarlier(parts, x, z, clocks) ? z : x;
  }
  if (isEarlier(parts, x, z, clocks)) return x;
  return isEarlier(parts, y, z, clocks) ? z : y;
}

function isEarlier(parts: Cells<Part>, one: i32, other: i32, clocks: Cells<i64>): bool {
  return clocks[parts[one].pace] < clocks[parts[other].pace];
}

function swap(parts: Cells<Part>, one: i32, other: i32): void {
  const part = parts[one];
  parts[one] = parts[other];
  parts[other] = part;
}
