import { Fault } from "../language/values/value";

/** The engine refuses a value with a Fault, which is no Error. Programs get a RangeError. */
export function refusing<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof Fault ? new RangeError(`the value ${thrown.message}`) : thrown;
  }
}
