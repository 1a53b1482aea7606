// Holds the library, and answers one request at a time. `web/src/lib.rs` is the other side.

/** @type {{memory: WebAssembly.Memory, room_for: (length: number) => number, answer: () => number}} */
let library;
let text = "";
let nextProgress = 0;

/** @type {(start: number, length: number) => Uint8Array} */
const bytesAt = (start, length) => new Uint8Array(library.memory.buffer, start >>> 0, length);

/** @type {(start: number, length: number) => string} */
const textAt = (start, length) => new TextDecoder().decode(bytesAt(start, length));

/** @type {WebAssembly.ModuleImports} */
const page = {
  now: () => performance.now(),
  progress: (/** @type {number} */ steps) => {
    if (performance.now() < nextProgress) return;
    nextProgress = performance.now() + 100;
    postMessage({ steps });
  },
  output: (/** @type {number} */ start, /** @type {number} */ length) => (text = textAt(start, length)),
  message: (/** @type {number} */ start, /** @type {number} */ length) => postMessage(JSON.parse(textAt(start, length))),
};

onmessage = ({ data: { module, request } }) => {
  try {
    library ??= /** @type {typeof library} */ (new WebAssembly.Instance(module, { page }).exports);
    const bytes = new TextEncoder().encode(JSON.stringify(request));
    bytesAt(library.room_for(bytes.length), bytes.length).set(bytes);
    nextProgress = performance.now() + 100;
    const code = library.answer();
    postMessage({ code, output: text, bytes: library.memory.buffer.byteLength });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
