// Files that the browser makes itself, so that they hold what is on screen and need no server.

import { html } from "./dom.js";

const KEEP_MILLISECONDS = 60_000; // for the browser to read the file
const ZIP_DATE = 0x21; // 1 January 1980, the earliest that the format has
const CHECKSUMS = Uint32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

/** @param {Blob} contents @param {string} name */
export function saveFile(contents, name) {
  const href = URL.createObjectURL(contents);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

/**
 * CRC-32.
 * @param {Uint8Array} bytes
 */
function checksum(bytes) {
  let value = ~0;
  for (let at = 0; at < bytes.length; at++) value = CHECKSUMS[(value ^ bytes[at]) & 255] ^ (value >>> 8);
  return ~value;
}

/** @param {number} value */
const twoBytes = (value) => [value & 255, (value >>> 8) & 255];
/** @param {number} value */
const fourBytes = (value) => [...twoBytes(value), ...twoBytes(value >>> 16)];

/**
 * A ZIP archive that does not compress, since pictures are compressed already.
 * @param {Map<string, Blob>} files By names in ASCII.
 */
export async function zipped(files) {
  const parts = [];
  const directory = [];
  let offset = 0;
  for (const [text, contents] of files) {
    const name = new TextEncoder().encode(text);
    const sum = checksum(new Uint8Array(await contents.arrayBuffer()));
    const facts = [
      ...[10, 0, 0, 0, ZIP_DATE].flatMap(twoBytes), // version, flags, method, time and date
      ...[sum, contents.size, contents.size].flatMap(fourBytes),
      ...[name.length, 0].flatMap(twoBytes),
    ];
    const header = Uint8Array.of(...fourBytes(0x04034b50), ...facts, ...name);
    const unused = new Array(10).fill(0); // comment, disk and attributes
    directory.push(
      ...fourBytes(0x02014b50),
      ...twoBytes(10),
      ...facts,
      ...unused,
      ...fourBytes(offset),
      ...name,
    );
    parts.push(header, contents);
    offset += header.length + contents.size;
  }
  const end = [
    ...fourBytes(0x06054b50),
    ...[0, 0, files.size, files.size].flatMap(twoBytes),
    ...[directory.length, offset].flatMap(fourBytes),
    ...twoBytes(0),
  ];
  return new Blob([...parts, Uint8Array.from(directory), Uint8Array.from(end)], { type: "application/zip" });
}

/**
 * export.html with an animation put in.
 * @param {string} page
 * @param {Partial<PlayerOptions>} options
 */
export function pageWith(page, options) {
  const parsed = new DOMParser().parseFromString(page, "text/html");
  const slot = parsed.getElementById("options");
  // A "<" in a user's text could otherwise end the script.
  slot.textContent = JSON.stringify({ ...JSON.parse(slot.textContent), ...options }).replaceAll(
    "<",
    "\\u003c",
  );
  return new Blob([`<!doctype html>\n${parsed.documentElement.outerHTML}`], { type: "text/html" });
}
