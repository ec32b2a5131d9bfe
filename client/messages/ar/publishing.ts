import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const publishing: Messages["publishing"] = {
  title: "نشر درس",
  newVersion: "إصدار جديد",
  newVersionHelp: "يحتفظ الدرس بعنوانه ومكانه. تُرسل الملفات التي تغيرت فقط.",
  choose: "اختيار ملف",
  chooseAgain: "اختيار ملف آخر",
  formats: (gigabytes) =>
    `فيديو أو صوت أو PDF أو EPUB أو H5P، أو ملف مضغوط لدرس TinCan أو HTML. حتى ${number(gigabytes)} غيغابايت.`,
  name: "العنوان",
  nameHint: "اتركه فارغًا لاستخدام عنوان الملف.",
  isPublic: "عام",
  isPublicHint: "يمكن لأي شخص استخدامه، حتى من خارج مدرستك.",
  wifiOnly: "الإرسال بالواي فاي فقط",
  publish: "نشر",
  saving: "جارٍ حفظ نسخة على هذا الجهاز…",
  uploads: "الملفات المرفوعة",
  reading: (done, total) => `جارٍ الفحص: ${done} من ${total}`,
  sending: (done, total) => `جارٍ الإرسال: ${done} من ${total}. أبقِ «دفتري» مفتوحًا.`,
  waitingFor: {
    turn: "محفوظ على هذا الجهاز. سيبدأ الإرسال قريبًا.",
    link: "محفوظ على هذا الجهاز. بانتظار الإنترنت.",
    wifi: "محفوظ على هذا الجهاز. بانتظار الواي فاي.",
  },
  published: "تم النشر",
  failed: "لم يُنشر",
  open: "فتح الدرس",
  useData: (size) => `استخدام بيانات الهاتف (${size})`,
  cancel: "إلغاء",
  faults: {
    empty: () => "هذا الملف فارغ. احفظه أو نزّله من جديد.",
    unknown: () =>
      "نوع هذا الملف غير معروف. اختر فيديو (MP4 أو WebM)، أو صوتًا (MP3 أو M4A أو Ogg أو WAV أو FLAC)، أو ملف PDF أو EPUB أو H5P، أو ملفًا مضغوطًا لدرس TinCan أو HTML.",
    damaged: (part) => `هذا الملف تالف: تعذرت قراءة ${part}. احفظه أو نزّله من جديد.`,
    "cut-short": () => "هذا الملف تالف: آخره مفقود. احفظه أو نزّله من جديد.",
    "bad-manifest": (part) => `هذه الحزمة تالفة: ${part} غير صالح. صدّرها من جديد.`,
    "missing-file": (path) => `هذه الحزمة تالفة: ${path} مفقود. صدّرها من جديد.`,
    encrypted: () => "هذا الملف مشفر بكلمة مرور أو بحماية حقوق النشر. انشر نسخة غير مقفلة.",
    escapes: (path) => `المسار ${path} يخرج من الملف المضغوط، ففك ضغطه غير آمن.`,
    "bad-path": (path) =>
      `في المسار ${path} رموز تحكم، أو يزيد عدد أحرفه على ${number(CONTENT_LIMITS.pathLength)}. غيّر اسمه.`,
    "same-path": (path) => `في الملف المضغوط ملفان مختلفان باسم ${path}. أزل أحدهما.`,
    "too-large": () =>
      `هذا الدرس كبير جدًا: يتجاوز بعد فك ضغطه حد ${number(CONTENT_LIMITS.lessonBytes / 1e9)} غيغابايت.`,
    "too-many": () => `ملفات هذا الدرس كثيرة جدًا: الحد الأقصى ${number(CONTENT_LIMITS.files)}.`,
    compression: (path) => `الملف ${path} مضغوط بطريقة غير معتادة. أنشئ ملف zip عاديًا.`,
    "no-libraries": (names) => `تنقص ملف H5P هذا مكتبات يحتاج إليها: ${names}. صدّره من جديد مع مكتباته.`,
    "no-start-page": () => "ليس واضحًا بأي صفحة يبدأ هذا الدرس. سمِّ تلك الصفحة index.html.",
    "outside-launch": (url) => `هذه الحزمة تشير فقط إلى ${url}، فلن تعمل دون إنترنت.`,
  },
  errors: {
    "lesson-too-large": `يتجاوز هذا الدرس حد ${number(CONTENT_LIMITS.lessonBytes / 1e9)} غيغابايت.`,
    "upload-lost": "فقد هذا الجهاز نسخته من الملف. اختر الملف من جديد.",
    "wrong-hash": "تلف الملف في طريقه إلى المدرسة. حاول مرة أخرى.",
  },
};
