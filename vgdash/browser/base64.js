// Bytes as text in base 64, plain or compressed.

/** @param {string} text */
export function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < characters.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes.buffer;
}

/** @type {(content: BlobPart, format: CompressionFormat) => Promise<string>} */
export async function zipped(content, format) {
  const bytes = await new Response(new Blob([content]).stream().pipeThrough(new CompressionStream(format))).blob();
  const reader = new FileReader();
  await new Promise((done) => ((reader.onload = done), reader.readAsDataURL(bytes)));
  return String(reader.result).split(",")[1];
}

/** Undoes `zipped`. @type {(text: string, format: CompressionFormat) => ReadableStream<Uint8Array>} */
export const unzipped = (text, format) =>
  new Blob([fromBase64(text)]).stream().pipeThrough(new DecompressionStream(format));
