/** The notice pages in the app's other languages, by the problem's code. The English is the problem's own. */

interface NoticeWords {
  home: string;
  /** `{host}` stands for the address that was asked for. */
  byCode: Record<string, [heading: string, text: string]>;
}

export const NOTICE_WORDS: Record<string, NoticeWords> = {
  fr: {
    home: "Aller à l’accueil de Daftari",
    byCode: {
      "reserved-address": [
        "Cette adresse est réservée",
        "Aucune école ne peut utiliser l’adresse {host}. Vérifiez le lien donné par votre école.",
      ],
      "unknown-space": [
        "Aucune école ici",
        "Il n’y a pas d’école à l’adresse {host}. Vérifiez l’orthographe, ou demandez le lien à votre école.",
      ],
      suspended: [
        "Cet espace est suspendu",
        "L’espace de cette école est suspendu. Ses données sont conservées. Contactez le responsable du service.",
      ],
    },
  },
  es: {
    home: "Ir al inicio de Daftari",
    byCode: {
      "reserved-address": [
        "Esta dirección está reservada",
        "Ninguna escuela puede usar la dirección {host}. Revise el enlace que le dio su escuela.",
      ],
      "unknown-space": [
        "Aquí no hay ninguna escuela",
        "No hay ninguna escuela en {host}. Revise cómo lo escribió o pida el enlace a su escuela.",
      ],
      suspended: [
        "Este espacio está suspendido",
        "El espacio de esta escuela está suspendido. Sus datos se conservan. Consulte al responsable del servicio.",
      ],
    },
  },
  sw: {
    home: "Nenda ukurasa wa mwanzo wa Daftari",
    byCode: {
      "reserved-address": [
        "Anwani hii imetengwa",
        "Hakuna shule inayoweza kutumia anwani {host}. Kagua kiungo ulichopewa na shule yako.",
      ],
      "unknown-space": [
        "Hakuna shule hapa",
        "Hakuna shule kwenye {host}. Kagua tahajia, au omba kiungo kutoka shule yako.",
      ],
      suspended: [
        "Tovuti hii imesimamishwa",
        "Tovuti ya shule hii imesimamishwa. Taarifa zake zimehifadhiwa. Muulize mwendeshaji wa huduma hii.",
      ],
    },
  },
  ar: {
    home: "الذهاب إلى صفحة دفتري الرئيسية",
    byCode: {
      "reserved-address": [
        "هذا العنوان محجوز",
        "لا يمكن لأي مدرسة استخدام العنوان {host}. تحقق من الرابط الذي أعطتك إياه مدرستك.",
      ],
      "unknown-space": [
        "لا توجد مدرسة هنا",
        "لا توجد مدرسة على العنوان {host}. تحقق من كتابته، أو اطلب الرابط من مدرستك.",
      ],
      suspended: [
        "هذا الموقع موقوف",
        "موقع هذه المدرسة موقوف، وبياناتها محفوظة. اسأل القائم على هذه الخدمة.",
      ],
    },
  },
};
