/** From the text of one person's cells to an entry, whichever format they came from. */
import type { Role } from "../access/access.ts";
import { LIMITS } from "../limits.ts";
import { fullName } from "../text/names.ts";
import { vocabulary } from "./cells.ts";
import { dateReader } from "./dates.ts";
import {
  type DateOrder,
  type Entry,
  type Location,
  type Place,
  problemAt,
  type RowProblem,
} from "./roster.ts";
import type { Code } from "./wording.ts";

export const roleOf = vocabulary<Role>({
  student: `student pupil learner élève étudiant alumno alumna estudiante aluno aluna schüler schülerin
    mwanafunzi μαθητής μαθήτρια طالب طالبة تلميذ ученик`,
  teacher: `teacher editingteacher noneditingteacher instructor tutor faculty professor lecturer aide proctor
    counselor staff teacherassistant substitute enseignant enseignante professeur profesor profesora maestro
    maestra docente professora lehrer lehrerin mwalimu δάσκαλος δασκάλα εκπαιδευτικός معلم معلمة учитель`,
  admin: `admin administrator siteadministrator systemadministrator districtadministrator principal
    headteacher administrateur administrador msimamizi مسؤول`,
  guardian: "guardian parent relative mother father encargado encargada mzazi mlezi γονέας κηδεμόνας وليأمر",
});

const genderOf = vocabulary<NonNullable<Entry["gender"]> | "unsaid">({
  female: `f female girl woman w weiblich fille femme féminin femenino feminino mujer ke kike msichana θ θήλυ
    κορίτσι أنثى ж`,
  male: `m male boy man h männlich garçon homme masculin masculino hombre me kiume mvulana α άρρεν αγόρι
    ذكر м`,
  other: "other x nonbinary divers autre otro nyingine آخر",
  unsaid: "unspecified unknown na",
});

export interface Draft extends Omit<Entry, "role" | "gender" | "places"> {
  role?: string;
  gender?: string;
  /** Where the birth date and the gender were written, if in another file. */
  demographics?: Location;
  places: Place[];
}

function whyLeftOut(draft: Draft): [Code, ...(string | number)[]] | undefined {
  const name = fullName(draft);
  const texts = [...Object.values(draft), ...draft.places.map((place) => place.in.title)];
  if (!draft.givenName) {
    return ["no-name"];
  }
  if (texts.some((text) => typeof text === "string" && text.length > LIMITS.nameLength)) {
    return ["too-long", LIMITS.nameLength];
  }
  if (/\ufffd|\?\?|\p{L}\?\p{L}|[ÃÎÐØ][\u00a1-\u00bf]/u.test(name)) {
    return ["lost-letters", name];
  }
  // A row with an id was written by a program, which adds no totals.
  if (
    !draft.sourceId &&
    /^(?![=+@-].*\d)\P{L}+$|^[\d\s.,/-]+$|^(grand |sub)?totals?\b|^#(N\/A|\w+[!?])/iu.test(name)
  ) {
    return ["not-a-name", name];
  }
  return draft.role && !roleOf(draft.role) ? ["bad-role", draft.role] : undefined;
}

/** A doubtful name or role leaves the row out. A doubtful detail leaves only itself out. Both are reported. */
export function entriesOf(
  drafts: Draft[],
  dateOrder: DateOrder | undefined,
  problems: RowProblem[],
): Entry[] {
  const birthDates = drafts.map((draft) => ({
    row: (draft.demographics ?? draft).row,
    text: draft.birthDate ?? "",
  }));
  const dayOf = dateReader(birthDates, dateOrder, new Date().getFullYear());
  // Beside H for "hombre", M is "mujer".
  const isSpanish = drafts.some(({ gender }) => /^h$/i.test(gender ?? ""));

  return drafts.flatMap((draft): Entry[] => {
    const reason = whyLeftOut(draft);
    if (reason) {
      problems.push(problemAt(draft, ...reason));
      return [];
    }
    const { demographics = draft, role, ...rest } = draft;
    function checked<T>(
      text: string | undefined,
      code: Code,
      read: (text: string) => T | false,
      at: Location = draft,
    ) {
      const value = text && text !== "-" ? read(text) : null;
      if (text && value !== null && !value) {
        problems.push(problemAt(at, code, text));
      }
      return value || undefined;
    }
    const gender = checked(
      draft.gender,
      "bad-gender",
      (text) => (isSpanish && /^m$/i.test(text) ? "female" : genderOf(text)),
      demographics,
    );
    return [
      {
        ...rest,
        familyName: draft.familyName || undefined,
        sourceId: draft.sourceId || undefined,
        role: roleOf(role ?? ""),
        gender: gender === "unsaid" ? undefined : gender,
        birthDate: checked(draft.birthDate, "bad-date", dayOf, demographics),
        email: checked(draft.email, "bad-email", (text) => text.includes("@") && text),
        identifier: checked(
          draft.identifier,
          "bad-number",
          (text) => !/^\d([.,]\d+)?e\+\d+$/i.test(text) && text,
        ),
        username: checked(
          draft.username,
          "bad-username",
          (text) => !text.includes(" ") && text.length <= LIMITS.usernameLength && text,
        ),
      },
    ];
  });
}
