// What the layout's text editor asks the decoding thread.
import type { BitRange, FieldDetail, NodeId, Progressive, SpaceId } from "../protocol";
import type { Placement } from "./add-field/field-edit";

/** A field, an arm or a struct in the text of a layout. */
export interface SpotId {
  source: string;
  key: string;
}

export interface LiveValue extends SpotId {
  id: NodeId;
  /** Empty where the lines inside it say all there is to say. */
  hint: string;
}

export interface LiveDetail extends Progressive {
  field?: FieldDetail;
  /** The whole file has been searched, so a field that is absent does not occur. */
  isExhaustive: boolean;
}

export interface SelectedBits {
  space: SpaceId;
  ranges: BitRange[];
  row?: NodeId;
  /** The ranges are all of that row's field. */
  isField: boolean;
}

export interface ProblemExample {
  path: string;
  /** "0x1A" */
  offset: string;
  message: string;
  target: { id: NodeId } | { range: BitRange };
}

/** All the problems of one line. */
export interface ProblemGroup {
  /** Absent for a problem of the layout as a whole. */
  spot?: SpotId;
  message: string;
  /** The first few. */
  examples: ProblemExample[];
}

export interface FieldChoice {
  type: string;
  value: string;
  /** "signed, little-endian" */
  note: string;
}

export type FieldOffer =
  | { refusal: string }
  | {
      /** "2 B at 0x4" */
      extent: string;
      /** "Frame" */
      holder: string;
      placement: Placement;
      choices: FieldChoice[];
      /** The names that the new field may not have. */
      taken: string[];
    };

export interface LiveApi {
  /** Each spot's value in the record that holds `anchor`, or else where it first occurs. */
  liveValues(anchor: NodeId | undefined): Progressive & { values: LiveValue[] };
  liveDetail(anchor: NodeId | undefined, spot: SpotId): LiveDetail;
  /** The lines that read these bits. */
  spotsAt(selection: SelectedBits): Progressive & { spots: SpotId[] };
  problemGroups(): Progressive & { groups: ProblemGroup[] };
  /** What a new field on these bits could be, and where its line would go. It changes nothing itself. */
  offerField(selection: SelectedBits): Progressive & { offer?: FieldOffer };
}
