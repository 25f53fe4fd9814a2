// Everything that generated code calls, besides the machine and its streams. It sees these under the same names.
import { reorderBytes } from "../../codecs/bits";
import { decodeDecimal } from "../../codecs/decimals";
import { floatFromBits, shortestFloat } from "../../codecs/floats";
import { fromSignMagnitude, fromTwosComplement, modulo, type Int } from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { equals } from "../../language/values/operators";
import {
  asDouble,
  asInt,
  asRatio,
  describe,
  elements,
  fault,
  Float,
  lacking,
  truthy,
  type Value,
} from "../../language/values/value";
import { pieceLength, separatorFollows } from "./delimiters";
import { follow, unpack } from "./detours";
import { followLink } from "./links";
import { mismatch, neverComes, noArm, unmet } from "./messages";
import { cannotPeek, elementCell, fits, has, memberCell, parentOf, peek, spanOf, startOf } from "./places";
import { objectOf, toPlain, writeValue } from "./present";
import { plainField, RegisterValue } from "./registers";
import {
  between,
  bytesAt,
  copyAt,
  writeAt,
  decodeText,
  findTerminator,
  readVarint,
  sumSpan,
  sumValue,
  terminatorBytes,
  varintLength,
} from "./runs";
import { absent, arrayKey, ArrayView, Frame } from "./sites";
import { findEnding, placed, windowOf, windowOffset, windowSize } from "./windows";

export const SUPPORT = {
  ...{ reorderBytes, decodeDecimal, floatFromBits, shortestFloat, fromSignMagnitude, fromTwosComplement, modulo },
  ...{ Ratio, Float, RegisterValue, Frame, ArrayView },
  ...{ equals, asDouble, describe, elements, fault, truthy, absent, arrayKey, follow, unpack },
  ...{ pieceLength, separatorFollows },
  ...{ findEnding, placed, windowOf, windowOffset, windowSize, followLink, lacking },
  ...{ mismatch, neverComes, noArm, unmet },
  ...{ cannotPeek, elementCell, fits, has, memberCell, parentOf, peek, spanOf, startOf },
  ...{ objectOf, toPlain, writeValue, plainField },
  ...{
    between,
    bytesAt,
    copyAt,
    writeAt,
    decodeText,
    findTerminator,
    readVarint,
    sumSpan,
    sumValue,
    terminatorBytes,
    varintLength,
  },

  /** A count beyond 2^53 is rounded, which is harmless: no data is that long. */
  toCount(value: Value, what: string): number {
    const count: Int = asInt(value);
    return count >= 0 ? Number(count) : fault(`${what} is negative: ${count}`);
  },
  toOffset: (value: Value): number => Number(asInt(value)),
  exactPlain: (value: Value): number | string => (value instanceof Float ? value.value : asRatio(value).toPlain()),
};
