import { not } from "drizzle-orm";
import { isStaff } from "../../../shared/access/access.ts";
import { type Lesson, lessonsTable } from "../../../shared/collections/lessons.ts";
import type { Device } from "../device.ts";
import { lessonFilesOf } from "../playing/lesson-files.ts";
import type { ListedFile } from "../playing/schema.ts";

export interface HeldLesson {
  lesson: Lesson;
  files: ListedFile[];
}

/** The space's own lessons of which this device has every file, if somebody here may publish. */
export function heldLessons(device: Device): HeldLesson[] {
  if (!device.syncer.usable.some(({ access }) => isStaff(access.role))) {
    return [];
  }
  const { sitemaps } = lessonFilesOf(device);
  return device.store.replica.orm
    .select()
    .from(lessonsTable)
    .where(not(lessonsTable.deleted))
    .all()
    .filter(({ version: { sitemap } }) => sitemap.startsWith("/") && sitemaps.tally([sitemap])?.missing === 0)
    .map((lesson) => ({ lesson, files: sitemaps.list(lesson.version.sitemap) }));
}
