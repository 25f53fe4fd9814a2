// An array's elements as the rows of a table.
import { YIELD, type Display, type MemberOf, type Struct, type Type } from "./program";
import { slotMembers, unwrap } from "./traverse";
import type { ValueType } from "./values/value-type";

export interface Column {
  /** The names that lead to it from the element. None if it is the element itself. */
  steps: string[];
  /** It holds a number or a flag, in some arm at least. */
  isNumeric: boolean;
  display: Display;
}

const MAX_COLUMNS = 16_384;
const NUMERIC_TYPES: Type["kind"][] = ["integer", "float", "varint", "decimal", "scaled", "boolean"];

const isNumericValue = (type: ValueType): boolean =>
  type.kind === "int" ? !type.enum : ["exact", "float", "bool"].includes(type.kind);

export const columnName = ({ steps }: Column): string => steps.join(".") || "value";

/** A type's leaves, through every arm of each switch. An array, or a struct inside itself, is one. */
export function columnsOf(element: Type): Column[] {
  const columns = new Map<string, Column>();
  const add = (steps: string[], isNumeric: boolean, display: Display): void => {
    const key = JSON.stringify(steps);
    if (!columns.get(key)?.isNumeric) columns.set(key, { steps, isNumeric, display });
  };
  const visit = (wrapped: Type, steps: string[], within: Struct[]): void => {
    const type = unwrap(wrapped);
    if (type.kind === "switch") for (const arm of type.arms) visit(arm.type, steps, within);
    else if (type.kind === "register") {
      for (const { member, as, display } of type.register.fields)
        if (!member.hidden) add([...steps, member.name], typeof as === "string", display);
    } else if (type.kind !== "struct" || within.includes(type.struct) || columns.size >= MAX_COLUMNS) {
      const isNumeric = type.kind === "converted" ? isNumericValue(type.value.type) : NUMERIC_TYPES.includes(type.kind);
      add(steps, isNumeric, type.display);
    } else {
      const yields = type.struct.slots.has(YIELD);
      for (const member of slotMembers(type.struct.members)) {
        if (yields ? !isYielded(member) : member.hidden) continue;
        const below = yields ? steps : [...steps, member.name];
        if (member.kind === "let")
          add(below, isNumericValue(member.value.type), { ...member.display, ...(yields && type.display) });
        else visit(member.type, below, [...within, type.struct]);
      }
    }
  };
  visit(element, [], []);
  return [...columns.values()];
}

const isYielded = (member: MemberOf<"field" | "let">): boolean =>
  member.kind === "field" ? Boolean(member.yielded) : member.slot.name === YIELD && !member.direct;
