import { plural } from "./plural.ts";

/** Codes with many causes, which only the server's own words tell apart. `other` stands for any unknown code. */
type GeneralCode =
  | "class-too-large"
  | "internal"
  | "invalid"
  | "no-record"
  | "not-on-tablet"
  | "other"
  | "over-quota"
  | "remote-failed"
  | "remote-slow"
  | "too-large"
  | "too-many"
  | "unknown-space";

const NO_LINK = "This needs the Internet. Connect, then try again.";

export const errors = {
  byCode: {
    "admins-only": "Only an admin can do this.",
    busy: "The school’s server is busy. Try again in a moment.",
    "device-full": "This device is full, so that was not saved. Delete some photos or apps, then try again.",
    garbled: "This network is not reaching the school. It may want you to log in to the Wi-Fi first.",
    "last-admin": "A school needs at least one admin. Make somebody else an admin first.",
    "later-edit": "Somebody changed this after you did, so their change was kept.",
    "missing-parent": "It depends on a person or a class that the school does not have. Sort that out first.",
    "newer-data":
      "This device’s data needs a newer version of Daftari. Close every Daftari tab, then open it again.",
    "no-free-slot": "This service has no room for another school. Ask whoever runs it.",
    "no-storage":
      "This browser cannot store your work. Allow cookies and site data in its settings, and do not use a private window.",
    "other-release":
      "Another tab has another version of Daftari open. Finish your work there, then close it.",
    "storage-shut":
      "The browser cannot open the work that is saved on this device just now. Nothing has been deleted. Close the browser, then open it again.",
    "not-downloaded": "Daftari has not finished downloading. Stay connected, and it will carry on.",
    "not-signed-in": "Sign in again, then try once more.",
    "not-staff": "Only a teacher or an admin can teach a class.",
    "not-your-class": "You do not teach this class. Ask an admin to add you to it.",
    "not-your-pupil": "This person is not a pupil in one of your classes.",
    offline: NO_LINK,
    "signed-out": "Sign in again, then try once more.",
    "slug-taken": "Another school has that address. Choose a different one.",
    "too-many-kept": "This device keeps as many classes as it can. Stop keeping another one first.",
    "username-taken": "Somebody else has that username. Choose a different one.",
    "wrong-password": "The username or the password is wrong. Check them and try again.",
  },
  /** Other languages say this much, and then the server's English. English needs only the latter. */
  general: {} as Record<GeneralCode, string>,
  throttled: plural({
    one: "Too many tries. Wait # minute, then try again.",
    other: "Too many tries. Wait # minutes, then try again.",
  }),
  unexpected: (detail: string): string =>
    `Something went wrong. Close Daftari and open it again. (${detail})`,
};
