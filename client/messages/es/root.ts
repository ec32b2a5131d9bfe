import type { Messages } from "../en/index.ts";

export const root: Messages["root"] = {
  headline: "El día a día de su escuela, con o sin Internet",
  points: {
    offline: "Pase lista en cualquier lugar. Se envía cuando hay señal.",
    safe: "Lo guardado está a salvo, aunque el teléfono se apague.",
    small: "No hay que instalar nada y gasta muy pocos datos.",
  },
  about:
    "Daftari guarda las personas, clases, listas y lecciones de una escuela en los teléfonos y tabletas que ya tiene.",
  remembered: "Usadas en este dispositivo",
  forget: "Olvidar",
  forgetNamed: (name) => `Olvidar ${name}`,
  find: "Busque su escuela",
  findLabel: "Su nombre o su enlace",
  openLink: "Abrir este enlace",
  notFound: "Ninguna escuela del listado tiene ese nombre. Pida el enlace a su escuela y escríbalo aquí.",
  code: "Código de registro",
  codeHint: "Lo da el responsable de este servicio.",
  create: "Cree el espacio de su escuela",
  schoolName: "Nombre de la escuela",
  address: "Dirección web",
  addressHint: (host) => `Su escuela estará en ${host}`,
  addressExample: "su-escuela",
  aboutYou: "Usted, su primer administrador",
  submit: "Crear espacio",
  errors: {
    "slug-malformed":
      "La dirección web solo puede tener minúsculas de la a a la z, sin tildes ni ñ, dígitos y guiones sueltos.",
    "slug-reserved": "Esa dirección web está reservada. Elija otra.",
  },
};
