// The library and the page's script are in the page gzipped, in base 64, to keep it small.

/** @param {string} id Of the element that holds the text. */
export function unpacked(id) {
  // A callback for each byte would hold up the first answer.
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip")));
}
