import { IMPORT_FAULTS } from "../../../shared/content/import-faults.ts";

export const publishing = {
  title: "Publish a lesson",
  newVersion: "New version",
  newVersionHelp: "The lesson keeps its title and its place. Only files that changed are sent.",
  choose: "Choose a file",
  chooseAgain: "Choose a different file",
  formats: (gigabytes: number): string =>
    `Video, audio, PDF, EPUB, H5P, or a zip of a TinCan or HTML lesson. Up to ${gigabytes} GB.`,
  name: "Title",
  nameHint: "Leave it empty to use the file’s own title.",
  wifiOnly: "Send on Wi-Fi only",
  publish: "Publish",
  saving: "Saving a copy on this device…",
  uploads: "Uploads",
  reading: (done: string, total: string): string => `Checking: ${done} of ${total}`,
  sending: (done: string, total: string): string => `Sending: ${done} of ${total}. Keep Daftari open.`,
  waitingFor: {
    turn: "Saved on this device. Starting soon.",
    link: "Saved on this device. Waiting for the Internet.",
    wifi: "Saved on this device. Waiting for Wi-Fi.",
  },
  published: "Published",
  failed: "Not published",
  open: "Open lesson",
  useData: (size: string): string => `Use data (${size})`,
  cancel: "Cancel",
  faults: IMPORT_FAULTS,
  errors: {
    "lesson-too-large": IMPORT_FAULTS["too-large"](),
    "upload-lost": "This device has lost its copy of the file. Choose the file again.",
    "wrong-hash": "The file was damaged on its way to the school. Try again.",
  },
};
