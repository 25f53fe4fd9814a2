import type { CrcModel } from "./crc";

// The parameters and names of Greg Cook's Catalogue of parametrised CRC algorithms. A line holds the name (with the
// width in it), then poly, init and xorout in hex, what is reflected, and any aliases.
const CATALOGUE = `
CRC-3/GSM                3 0 7 none
CRC-3/ROHC               3 7 0 both
CRC-4/G-704              3 0 0 both CRC-4/ITU
CRC-4/INTERLAKEN         3 f f none
CRC-5/EPC-C1G2           09 09 00 none CRC-5/EPC
CRC-5/G-704              15 00 00 both CRC-5/ITU
CRC-5/USB                05 1f 1f both
CRC-6/CDMA2000-A         27 3f 00 none
CRC-6/CDMA2000-B         07 3f 00 none
CRC-6/DARC               19 00 00 both
CRC-6/G-704              03 00 00 both CRC-6/ITU
CRC-6/GSM                2f 00 3f none
CRC-7/MMC                09 00 00 none CRC-7
CRC-7/ROHC               4f 7f 00 both
CRC-7/UMTS               45 00 00 none
CRC-8/AUTOSAR            2f ff ff none
CRC-8/BLUETOOTH          a7 00 00 both
CRC-8/CDMA2000           9b ff 00 none
CRC-8/DARC               39 00 00 both
CRC-8/DVB-S2             d5 00 00 none
CRC-8/GSM-A              1d 00 00 none
CRC-8/GSM-B              49 00 ff none
CRC-8/HITAG              1d ff 00 none
CRC-8/I-432-1            07 00 55 none CRC-8/ITU
CRC-8/I-CODE             1d fd 00 none
CRC-8/LTE                9b 00 00 none
CRC-8/MAXIM-DOW          31 00 00 both CRC-8/MAXIM DOW-CRC
CRC-8/MIFARE-MAD         1d c7 00 none
CRC-8/NRSC-5             31 ff 00 none
CRC-8/OPENSAFETY         2f 00 00 none
CRC-8/ROHC               07 ff 00 both
CRC-8/SAE-J1850          1d ff ff none
CRC-8/SMBUS              07 00 00 none CRC-8
CRC-8/TECH-3250          1d ff 00 both CRC-8/AES CRC-8/EBU
CRC-8/WCDMA              9b 00 00 both
CRC-10/ATM               233 000 000 none CRC-10 CRC-10/I-610
CRC-10/CDMA2000          3d9 3ff 000 none
CRC-10/GSM               175 000 3ff none
CRC-11/FLEXRAY           385 01a 000 none CRC-11
CRC-11/UMTS              307 000 000 none
CRC-12/CDMA2000          f13 fff 000 none
CRC-12/DECT              80f 000 000 none X-CRC-12
CRC-12/GSM               d31 000 fff none
CRC-12/UMTS              80f 000 000 out CRC-12/3GPP
CRC-13/BBC               1cf5 0000 0000 none
CRC-14/DARC              0805 0000 0000 both
CRC-14/GSM               202d 0000 3fff none
CRC-15/CAN               4599 0000 0000 none CRC-15
CRC-15/MPT1327           6815 0000 0001 none
CRC-16/ARC               8005 0000 0000 both ARC CRC-16 CRC-16/LHA CRC-IBM
CRC-16/CDMA2000          c867 ffff 0000 none
CRC-16/CMS               8005 ffff 0000 none
CRC-16/DDS-110           8005 800d 0000 none
CRC-16/DECT-R            0589 0000 0001 none R-CRC-16
CRC-16/DECT-X            0589 0000 0000 none X-CRC-16
CRC-16/DNP               3d65 0000 ffff both
CRC-16/EN-13757          3d65 0000 ffff none
CRC-16/GENIBUS           1021 ffff ffff none CRC-16/DARC CRC-16/EPC CRC-16/EPC-C1G2 CRC-16/I-CODE
CRC-16/GSM               1021 0000 ffff none
CRC-16/IBM-3740          1021 ffff 0000 none CRC-16/AUTOSAR CRC-16/CCITT-FALSE
CRC-16/IBM-SDLC          1021 ffff ffff both CRC-16/ISO-HDLC CRC-16/ISO-IEC-14443-3-B CRC-16/X-25 CRC-B X-25
CRC-16/ISO-IEC-14443-3-A 1021 c6c6 0000 both CRC-A
CRC-16/KERMIT            1021 0000 0000 both CRC-16/BLUETOOTH CRC-16/CCITT CRC-16/CCITT-TRUE CRC-16/V-41-LSB CRC-CCITT KERMIT
CRC-16/LJ1200            6f63 0000 0000 none
CRC-16/M17               5935 ffff 0000 none
CRC-16/MAXIM-DOW         8005 0000 ffff both CRC-16/MAXIM
CRC-16/MCRF4XX           1021 ffff 0000 both
CRC-16/MODBUS            8005 ffff 0000 both MODBUS
CRC-16/NRSC-5            080b ffff 0000 both
CRC-16/OPENSAFETY-A      5935 0000 0000 none
CRC-16/OPENSAFETY-B      755b 0000 0000 none
CRC-16/PROFIBUS          1dcf ffff ffff none CRC-16/IEC-61158-2
CRC-16/RIELLO            1021 b2aa 0000 both
CRC-16/SPI-FUJITSU       1021 1d0f 0000 none CRC-16/AUG-CCITT
CRC-16/T10-DIF           8bb7 0000 0000 none
CRC-16/TELEDISK          a097 0000 0000 none
CRC-16/TMS37157          1021 89ec 0000 both
CRC-16/UMTS              8005 0000 0000 none CRC-16/BUYPASS CRC-16/VERIFONE
CRC-16/USB               8005 ffff ffff both
CRC-16/XMODEM            1021 0000 0000 none CRC-16/ACORN CRC-16/LTE CRC-16/V-41-MSB XMODEM ZMODEM
CRC-17/CAN-FD            1685b 00000 00000 none
CRC-21/CAN-FD            102899 000000 000000 none
CRC-24/BLE               00065b 555555 000000 both
CRC-24/FLEXRAY-A         5d6dcb fedcba 000000 none
CRC-24/FLEXRAY-B         5d6dcb abcdef 000000 none
CRC-24/INTERLAKEN        328b63 ffffff ffffff none
CRC-24/LTE-A             864cfb 000000 000000 none
CRC-24/LTE-B             800063 000000 000000 none
CRC-24/OPENPGP           864cfb b704ce 000000 none CRC-24
CRC-24/OS-9              800063 ffffff ffffff none
CRC-30/CDMA              2030b9c7 3fffffff 3fffffff none
CRC-31/PHILIPS           04c11db7 7fffffff 7fffffff none
CRC-32/AIXM              814141ab 00000000 00000000 none CRC-32Q
CRC-32/AUTOSAR           f4acfb13 ffffffff ffffffff both
CRC-32/BASE91-D          a833982b ffffffff ffffffff both CRC-32D
CRC-32/BZIP2             04c11db7 ffffffff ffffffff none CRC-32/AAL5 CRC-32/DECT-B B-CRC-32
CRC-32/CD-ROM-EDC        8001801b 00000000 00000000 both
CRC-32/CKSUM             04c11db7 00000000 ffffffff none CKSUM CRC-32/POSIX
CRC-32/ISCSI             1edc6f41 ffffffff ffffffff both CRC-32/BASE91-C CRC-32/CASTAGNOLI CRC-32/INTERLAKEN CRC-32C CRC-32/NVME
CRC-32/ISO-HDLC          04c11db7 ffffffff ffffffff both CRC-32 CRC-32/ADCCP CRC-32/V-42 CRC-32/XZ PKZIP
CRC-32/JAMCRC            04c11db7 ffffffff 00000000 both JAMCRC
CRC-32/MEF               741b8cd7 ffffffff 00000000 both
CRC-32/MPEG-2            04c11db7 ffffffff 00000000 none
CRC-32/XFER              000000af 00000000 00000000 none XFER
CRC-40/GSM               0004820009 0000000000 ffffffffff none
CRC-64/ECMA-182          42f0e1eba9ea3693 0000000000000000 0000000000000000 none CRC-64
CRC-64/GO-ISO            000000000000001b ffffffffffffffff ffffffffffffffff both
CRC-64/MS                259c84cba6426349 ffffffffffffffff 0000000000000000 both
CRC-64/NVME              ad93d23594c93659 ffffffffffffffff ffffffffffffffff both
CRC-64/REDIS             ad93d23594c935a9 0000000000000000 0000000000000000 both
CRC-64/WE                42f0e1eba9ea3693 ffffffffffffffff ffffffffffffffff none
CRC-64/XZ                42f0e1eba9ea3693 ffffffffffffffff ffffffffffffffff both CRC-64/GO-ECMA
CRC-82/DARC              0308c0111011401440411 000000000000000000000 000000000000000000000 both
`;

export interface NamedCrc extends CrcModel {
  name: string;
  aliases: string[];
}

let catalogue: NamedCrc[] | undefined;

export function crcCatalogue(): NamedCrc[] {
  return (catalogue ??= CATALOGUE.trim().split("\n").map(parseLine));
}

function parseLine(line: string): NamedCrc {
  const [name, poly, init, xorOut, reflected, ...aliases] = line.split(/ +/);
  return {
    name,
    aliases,
    width: parseInt(name.slice("CRC-".length)),
    poly: BigInt(`0x${poly}`),
    init: BigInt(`0x${init}`),
    xorOut: BigInt(`0x${xorOut}`),
    reflectIn: reflected === "both",
    reflectOut: reflected !== "none",
  };
}

/** By name or alias. Case and punctuation do not matter, so "crc16_modbus" is found. */
export function findCrc(written: string): NamedCrc | undefined {
  const simplify = (name: string): string => name.toUpperCase().replace(/[^A-Z0-9]/g, "");
  const wanted = simplify(written);
  return crcCatalogue().find((crc) => [crc.name, ...crc.aliases].some((name) => simplify(name) === wanted));
}
