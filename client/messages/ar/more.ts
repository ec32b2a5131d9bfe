import type { Messages } from "../en/index.ts";

export const more: Messages["more"] = {
  title: "المزيد",
  home: "الرئيسية",
  lessons: "الدروس",
  account: { title: "الحساب", hint: "كلمة المرور وتبديل المستخدم وتسجيل الخروج" },
  storage: { title: "التخزين", hint: "ما يشغل مساحة على هذا الجهاز" },
  reports: { title: "التقارير", hint: "الحضور والطلاب المعرضون للتسرب والدروس" },
  invitations: { title: "الدعوات", hint: "الانضمام برابط أو رمز" },
  roster: { title: "الاستيراد والتصدير", hint: "الأشخاص والصفوف في جدول بيانات" },
  settings: { title: "إعدادات المدرسة", hint: "الاسم والمنطقة الزمنية والفصول والعطل" },
  xapiKeys: { title: "مفاتيح xAPI", hint: "ربط أدوات تعليمية أخرى" },
};
