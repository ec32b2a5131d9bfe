import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const signIn: Messages["signIn"] = {
  title: "تسجيل الدخول",
  lead: "سجّل الدخول مرة واحدة بالإنترنت، وبعدها يعمل «دفتري» دونه.",
  submit: "تسجيل الدخول",
  forgotten: "نسيت كلمة المرور؟ اطلب كلمة جديدة من معلمك أو من مسؤول المدرسة.",
  passkey: "استخدام مفتاح مرور",
  join: "الانضمام برمز",
  recover: "أنا مسؤول ومعي رمز استرداد",
  recoveryCode: "رمز الاسترداد",
  recoverLead: "يعمل الرمز مرة واحدة، ويسجل خروجك من كل الأجهزة الأخرى. أنشئ رمزًا جديدًا بعد ذلك.",
  who: "من أنت؟",
  somebodyElse: "شخص آخر",
  pin: "الرقم السري",
  open: "فتح",
  forgottenLock: "لا أتذكر",
  needsServer: "اتصل بالإنترنت وسجّل الدخول من جديد. عملك محفوظ على هذا الجهاز.",
  tapPictures: "اضغط على صورك الثلاث",
  chosen: (count) => `اخترت ${number(count)} من ${number(3)}`,
  wait: plural({
    one: "محاولات كثيرة. انتظر ثانية.",
    two: "محاولات كثيرة. انتظر ثانيتين.",
    few: "محاولات كثيرة. انتظر # ثوانٍ.",
    other: "محاولات كثيرة. انتظر # ثانية.",
  }),
  code: "رمز الدعوة",
  next: "متابعة",
  joinAs: (role, title) => (title ? `${role} · ${title}` : role),
  joinNow: "انضمام",
  askToJoin: "طلب الانضمام",
  asked: "تم إرسال طلبك. بعد موافقة المدرسة، سجّل الدخول باسم المستخدم وكلمة المرور.",
};
