import { bitField, fromTwosComplement, type Int } from "../../codecs/integer";
import type { Register, RegisterField } from "../../language/program";
import { Composite, fault, type Value } from "../../language/values/value";

export function fieldBits({ low, width, as }: RegisterField, stored: Int): Int {
  const bits = bitField(stored, low, width);
  return as === "signed" ? fromTwosComplement(bits, width) : bits;
}

/** The field as the library gives it. */
export function plainField(field: RegisterField, stored: Int): Int | string | boolean {
  const bits = fieldBits(field, stored);
  if (field.as === "flag") return bits !== 0;
  return (
    (typeof field.as === "object" ? field.as.names.get(bits) : undefined) ?? (field.width > 53 ? BigInt(bits) : bits)
  );
}

export class RegisterValue extends Composite {
  constructor(
    readonly register: Register,
    readonly stored: Int,
  ) {
    super();
  }

  field(name: string): RegisterField {
    return (
      this.register.fields.find(({ member }) => member.key === name) ?? fault(`the register has no field '${name}'`)
    );
  }

  member(name: string): Value {
    const field = this.field(name);
    const bits = fieldBits(field, this.stored);
    return field.as === "flag" ? bits !== 0 : bits;
  }
}
