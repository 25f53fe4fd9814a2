/** The ways in which a file can hold bytes as text, each with the extensions that say so. */
export const TEXT_FORMS = {
  hex: ["hex", "xxd", "hexdump"],
  ihex: ["ihex", "ihx", "h86", "mcs"],
  srec: ["srec", "s19", "s28", "s37", "mot"],
  base64: ["b64", "base64"],
};

export type TextForm = keyof typeof TEXT_FORMS;

/** How to read a file: as text of some form, or as its own bytes. */
export type Form = TextForm | "binary";

export const FORMS = [...Object.keys(TEXT_FORMS), "binary"] as Form[];

export function formOfName(name: string): Form {
  const extension = /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? "";
  return FORMS.find((form) => form !== "binary" && TEXT_FORMS[form].includes(extension)) ?? "binary";
}
