/** All that screens may import from the data layer, besides types. */
export { callApi } from "./accounts/call-api.ts";
export {
  accounts,
  activeAccount,
  describedSpace,
  lockDevice,
  signIn,
  signOut,
  spaceName,
} from "./accounts/session.ts";
export { DataError } from "./data-error.ts";
export {
  applyUpdate,
  areOtherTabsOpen,
  hasUpdate,
  isOfflineReady,
  isOutdated,
  isPersistent,
} from "./host/installation.ts";
export {
  ask,
  get,
  isDeviceFull,
  isSaving,
  lastShown,
  replicaStatus,
  run,
  startData,
  useWatch,
  watchAhead,
} from "./host/solid.ts";
export { readyValue, type ScreenState } from "./screen-state.ts";
export { LinkError } from "./sync/link-error.ts";
