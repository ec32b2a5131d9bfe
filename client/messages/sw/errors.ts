import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const errors: Messages["errors"] = {
  byCode: {
    "admins-only": "Ni msimamizi tu anayeweza kufanya hivi.",
    busy: "Seva ya shule ina shughuli nyingi. Jaribu tena baada ya muda mfupi.",
    "device-full":
      "Kifaa hiki kimejaa, kwa hiyo haikuhifadhiwa. Futa baadhi ya picha au programu, kisha ujaribu tena.",
    garbled: "Mtandao huu haufiki shuleni. Huenda unahitaji kuingia kwenye Wi-Fi kwanza.",
    "last-admin": "Shule inahitaji angalau msimamizi mmoja. Mfanye mtu mwingine kuwa msimamizi kwanza.",
    "later-edit": "Mtu mwingine alibadilisha hili baada yako, kwa hiyo badiliko lake ndilo limebaki.",
    "missing-parent": "Hili linategemea mtu au darasa ambalo shule haina. Shughulikia hilo kwanza.",
    "newer-data":
      "Taarifa za kifaa hiki zinahitaji toleo jipya zaidi la Daftari. Funga kurasa zote za Daftari, kisha uifungue tena.",
    "no-free-slot": "Huduma hii haina nafasi ya shule nyingine. Muulize mwendeshaji wake.",
    "no-storage":
      "Kivinjari hiki hakiwezi kuhifadhi kazi yako. Ruhusu vidakuzi na data ya tovuti katika mipangilio yake, na usitumie dirisha la faragha.",
    "other-release":
      "Toleo jingine la Daftari limefunguliwa katika kichupo kingine. Maliza kazi yako huko, kisha ukifunge.",
    "storage-shut":
      "Kivinjari hakiwezi kufungua kazi iliyohifadhiwa kwenye kifaa hiki kwa sasa. Hakuna kilichofutwa. Funga kivinjari, kisha ukifungue tena.",
    "not-downloaded": "Daftari haijamaliza kupakuliwa. Baki na intaneti, na itaendelea.",
    "not-signed-in": "Ingia tena, kisha ujaribu upya.",
    "not-staff": "Ni mwalimu au msimamizi tu anayeweza kufundisha darasa.",
    "not-your-class": "Hufundishi darasa hili. Mwombe msimamizi akuongeze.",
    "not-your-pupil": "Mtu huyu si mwanafunzi wa darasa lako lolote.",
    offline: "Hili linahitaji intaneti. Unganisha, kisha ujaribu tena.",
    "signed-out": "Ingia tena, kisha ujaribu upya.",
    "slug-taken": "Shule nyingine ina anwani hiyo. Chagua nyingine.",
    "too-many-kept": "Kifaa hiki hakiwezi kutunza madarasa zaidi. Acha kutunza darasa jingine kwanza.",
    "username-taken": "Mtu mwingine ana jina hilo la mtumiaji. Chagua jingine.",
    "wrong-password": "Jina la mtumiaji au nenosiri si sahihi. Kagua kisha ujaribu tena.",
  },
  general: {
    "class-too-large": "Darasa hili lina wanafunzi wengi mno kwa jambo hilo.",
    internal: "Seva ya shule ina hitilafu. Jaribu tena baadaye.",
    invalid: "Taarifa mojawapo haikubaliki. Kagua kilichoandikwa.",
    "no-record": "Hicho hakipo tena.",
    "not-on-tablet": "Hili haliwezi kufanywa kwenye kishikwambi cha darasa.",
    other: "Haikufanikiwa.",
    "over-quota": "Kikomo kimefikiwa. Jaribu tena baadaye, au mwambie msimamizi.",
    "remote-failed": "Tovuti nyingine haikuweza kusomwa. Kagua anwani, au jaribu tena baadaye.",
    "remote-slow": "Tovuti nyingine imechelewa kujibu. Jaribu tena baadaye.",
    "too-large": "Ni kubwa mno.",
    "too-many": "Hakuna nafasi ya kuongeza. Ondoa kimoja kwanza.",
    "unknown-space": "Shule hii haipo tena kwenye anwani hii.",
  },
  throttled: plural({ other: "Umejaribu mara nyingi mno. Subiri dakika #, kisha ujaribu tena." }),
  unexpected: (detail) => `Hitilafu imetokea. Funga Daftari na uifungue tena. (${detail})`,
};
