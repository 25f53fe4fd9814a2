import { getHeapStatistics } from "node:v8";

/** Throws a RangeError once the heap has lost half of the room that it had, which is before V8 would end the process. */
export function heapGuard(): () => void {
  let ceiling: number | undefined;
  return () => {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    ceiling ??= (used + limit) / 2;
    if (used > ceiling) throw new RangeError("out of memory");
  };
}
