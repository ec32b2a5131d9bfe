/** English as a file of its own. Every device holds it to fall back on, but signing in needs only one language. */
export { english as catalogue } from "./index.ts";
