import type { Phrase } from "../en/phrases.ts";

export const phrases: Record<Phrase, string> = {
  bytes: "بايت",
  "bytes when unpacked": "بايت بعد فك الضغط",
  "files in a zip": "ملف في الملف المضغوط",
  "XML tags in a sheet": "وسم XML في الورقة",
  "links to guardians": "ربط بأولياء الأمور",
  rows: "سطر",
  columns: "عمود",
  cells: "خلية",
  people: "شخص",
  classes: "صف",
  enrollments: "تسجيل في الصفوف",
  "its list of tracks": "قائمة مساراته",
  "its list of pages": "قائمة صفحاته",
  "it is an ordinary web page": "إنه صفحة ويب عادية",
  "it is empty": "إنه فارغ",
  "it is neither a JSON object nor XML": "ليس بصيغة JSON ولا XML",
  "it is XML, but not an Atom feed or a sitemap": "إنه بصيغة XML، لكنه ليس فهرس Atom ولا خريطة ملفات",
  "it is not well-formed JSON": "صيغة JSON فيه غير سليمة",
  "it has no navigation, publications or groups": "ليس فيه أقسام ولا منشورات ولا مجموعات",
  "its search gives no feed": "البحث فيه لا يعطي فهرسًا",
  "its search has no web address": "ليس للبحث فيه عنوان ويب",
  "it has no web page to start at, and may need an Android app":
    "ليس له صفحة بداية، وقد يحتاج إلى تطبيق أندرويد",
};
