export { noteActivity } from "../accounts/activity.ts";
export { fetchWhatMeetingsNeed } from "./get-ready.ts";
export { isUpToDate, STOPPED } from "./meeting.ts";
export { meetings, startMeeting } from "./meetings.ts";
export { Pairing } from "./pairing.ts";
export { openQrReader } from "./qr-reader.ts";
export { stayAwake } from "./stay-awake.ts";
