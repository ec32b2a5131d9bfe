import type { Messages } from "../en/index.ts";

export const xapi: Messages["xapi"] = {
  title: "Funguo za xAPI",
  about:
    "Ufunguo huruhusu mfumo mwingine kusoma na kuandika matokeo ya kila mwanafunzi. Mafunzo ya Daftari hayauhitaji.",
  keys: "Funguo zinazotumika",
  none: "Bado hakuna funguo.",
  newKey: "Ufunguo mpya",
  name: "Ni wa kazi gani?",
  create: "Tengeneza ufunguo",
  made: (name) => `Ufunguo wa ${name}`,
  shownOnce: "Nakili siri sasa. Haitaonyeshwa tena.",
  endpoint: (version) => `Anwani ya xAPI ${version}`,
  key: "Ufunguo (jina la mtumiaji)",
  secret: "Siri (nenosiri)",
  copy: (what) => `Nakili: ${what}`,
  copied: "Imenakiliwa",
  done: "Nimeinakili",
  revoke: "Batilisha",
  revokeNamed: (name) => `Batilisha ${name}`,
  revokeWarning: "Ufunguo unaacha kufanya kazi mara moja, na daima. Matokeo uliyohifadhi yanabaki.",
  revokeNow: "Batilisha ufunguo huu",
  keep: "Uache",
  revoked: (name) => `Ufunguo wa ${name} umebatilishwa.`,
  errors: { "too-many-keys": "Shule haiwezi kuwa na funguo zaidi. Batilisha mmoja kwanza." },
};
