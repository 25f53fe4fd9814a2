// The targets whose structs can be laid out, each as GCC has it.

export interface Abi {
  /** As `--abi` takes it. */
  name: string;
  description: string;
  /** Other names, without punctuation. */
  aliases: RegExp;
  isLittle: boolean;
  /** The bytes of a long and of a pointer. */
  word: number;
  isCharSigned: boolean;
  longDouble: "x87" | "double" | "pair";
  /** What `aligned` means with no number. */
  largestAlignment: number;
  /** An enum takes the fewest bytes that hold its values. */
  hasShortEnums: boolean;
  /** The type of a bit field with no name counts towards its struct's alignment. */
  alignsUnnamedBits: boolean;
  /** Macros that are 1. */
  macros: string[];
}

const ARM = {
  isLittle: true,
  word: 4,
  isCharSigned: false,
  longDouble: "double",
  largestAlignment: 8,
  alignsUnnamedBits: true,
  macros: ["__arm__", "__ARMEL__", "__ARM_EABI__"],
} satisfies Partial<Abi>;

/** The first is the default. */
export const ABIS: Abi[] = [
  {
    name: "x86-64",
    description: "64-bit Linux and macOS: little-endian, 8-byte longs and pointers",
    aliases: /^(x8664|x64|amd64)(linuxgnu)?$/,
    isLittle: true,
    word: 8,
    isCharSigned: true,
    longDouble: "x87",
    largestAlignment: 16,
    hasShortEnums: false,
    alignsUnnamedBits: false,
    macros: ["__x86_64__", "__amd64__", "__LP64__", "_LP64"],
  },
  {
    ...ARM,
    name: "arm32",
    description: "32-bit ARM: little-endian, 4-byte enums",
    aliases: /^(arm(32)?(le|el|hf)?|armv7[al]?|aarch32|aapcs|(arm)?eabi|armlinuxgnueabi(hf)?)$/,
    hasShortEnums: false,
  },
  {
    ...ARM,
    name: "arm-none-eabi",
    description: "32-bit ARM as built for Cortex-M: enums as small as their values allow",
    aliases: /^(armnoneeabi|cortexm\d*)$/,
    hasShortEnums: true,
  },
  {
    name: "be32",
    description: "32-bit big-endian, as PowerPC",
    aliases: /^((be|big|bigendian|ppc|powerpc)(32)?(be)?|powerpclinuxgnu)$/,
    isLittle: false,
    word: 4,
    isCharSigned: false,
    longDouble: "pair",
    largestAlignment: 16,
    hasShortEnums: false,
    alignsUnnamedBits: false,
    macros: ["__powerpc__", "__PPC__", "__BIG_ENDIAN__"],
  },
];

export const ABI_NAMES = ABIS.map(({ name }) => name);

export function findAbi(name: string): Abi | undefined {
  const plain = name.toLowerCase().replace(/[-_ ]/g, "");
  return ABIS.find(({ aliases }) => aliases.test(plain));
}
