// The arguments that `bytes`, `text` and `size` share.
import type { ParameterDetails } from "./builtin";

export const ENDING_LABELS = "until: pad: include: consume: required:";

export const ENDING_DETAILS: ParameterDetails = {
  until: { doc: "A terminator: a byte, bytes or text. By default it is consumed and left out." },
  pad: { doc: "With a length: what is taken off the end, where no terminator comes." },
  include: { doc: "True makes the terminator part of the content." },
  consume: { doc: "False leaves the terminator to what follows." },
  required: { doc: "False lets the content go to the window's end if no terminator comes." },
};
