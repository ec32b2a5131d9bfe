/**
 * The dedicated worker of the leading tab. It loads its two halves with `import()`, because SQLite then opens
 * while the data layer is still loading, and because Chromium keeps compiled code only for such modules.
 */
Promise.all([import("./opening.ts"), import("./run-device.ts")]).catch(() => postMessage("unloadable"));
