import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { ROSTER_LIMITS } from "./limits.ts";
import { readRoster } from "./read.ts";
import { say } from "./wording.ts";

const read = (file, options?) => readRoster(typeof file === "string" ? strToU8(file) : file, options);
const peopleIn = (file, options?) =>
  read(file, options).entries.map(({ row: _, places, ...person }) => ({
    ...person,
    classes: places.map((place) => place.in.title),
  }));
const namesIn = (file, options?) =>
  read(file, options).entries.map((each) => [each.givenName, each.familyName]);
const problemsIn = (file) => read(file).problems.map(({ row, code }) => [row, code]);
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

function inCodePage(text, encoding) {
  const letters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (letter) => letters.indexOf(letter));
}

function workbook(sheets, extra = {}) {
  const names = Object.keys(sheets);
  return zipOf({
    "xl/workbook.xml": `<workbook><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": names
      .map((_, at) => `<Relationship Id="r${at}" Target="worksheets/${at}.xml"/>`)
      .join(""),
    ...Object.fromEntries(
      names.map((name, at) => [`xl/worksheets/${at}.xml`, `<worksheet>${sheets[name]}</worksheet>`]),
    ),
    ...extra,
  });
}
const textRow = (...cells) =>
  `<row>${cells.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join("")}</row>`;

const CLEAN =
  "Given name,Family name,Class,ID number,Date of birth\nJosé,Núñez,4A,007,2015-04-23\nHélène,Müller,4B,012,2015-03-04\n";
const EXPECTED = [
  { givenName: "José", familyName: "Núñez", classes: ["4A"], identifier: "007", birthDate: "2015-04-23" },
  { givenName: "Hélène", familyName: "Müller", classes: ["4B"], identifier: "012", birthDate: "2015-03-04" },
];
const dated = (first, second) => CLEAN.replace("2015-04-23", first).replace("2015-03-04", second);

describe("a file as people save it", () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      "with a byte-order mark": `\ufeff${CLEAN}`,
      "in UTF-16 with tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
      "in UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "in Windows-1252": inCodePage(CLEAN, "windows-1252"),
      "from an old Mac": inCodePage(CLEAN.replaceAll("\n", "\r"), "macintosh"),
      "with a sep= line": `sep=;\r\n${CLEAN.replaceAll(",", ";")}`,
      "under a title": `Pupils, by class, 2026\n\n${CLEAN.replaceAll(",", ";")};;;;\n`,
      "with stray spaces and quotes": CLEAN.replace(/[^,\n]+/g, ' "$&\u00a0" '),
      "with its header repeated": CLEAN.replace("Hélène", `${CLEAN.split("\n")[0]}\nHélène`),
      "in French": CLEAN.replace(/.*/, "PRÉNOM,NOM,Classe,Matricule,Date de naissance"),
      "with one name column": `Pupil's name,Class,Adm. No,D.O.B\n"Núñez, José",4A,'007,20150423\nHélène Müller,4B,="012",2015/3/4`,
      "with days first": dated("23/04/2015", "4/3/15"),
      "with months first": dated("4/23/2015 0:00", "03/04/2015"),
      "with months in words": dated("23 avril 2015", '"March 4th, 2015"'),
      "with Arabic digits": dated("٢٣/٤/٢٠١٥", "٤/٣/٢٠١٥"),
      "with decomposed accents": CLEAN.normalize("NFD"),
      zipped: zipOf({ "list/pupils.csv": CLEAN, "__MACOSX/._pupils.csv": "" }),
    }),
  )("%s", (_, file) => {
    expect(peopleIn(file)).toEqual(EXPECTED);
    expect(read(file).problems).toEqual([]);
  });

  it.each([
    ["windows-1253", "Μαρία Παπαδοπούλου"],
    ["windows-1256", "فاطمة حسن"],
    ["windows-1251", "Мария Иванова"],
    ["windows-1250", "Michał Kamiński"],
    ["windows-1252", "François Šimon"],
  ])("in %s", (encoding, name) => {
    const file = inCodePage(`Name\n${name}`, encoding);
    expect(namesIn(file)).toEqual([name.split(" ")]);
    expect(read(file).notes).toEqual([{ code: "guessed-encoding", values: [encoding] }]);
  });

  it("keeps a lone column whole, and joins a grade to its stream", () => {
    expect(namesIn("Name\nOkafor, Amina\nBaraka")).toEqual([
      ["Amina", "Okafor"],
      ["Baraka", undefined],
    ]);
    expect(peopleIn("Name,Form,Stream\nA,1,East\nB,2,East").map(({ classes }) => classes)).toEqual([
      ["1 East"],
      ["2 East"],
    ]);
  });
});

describe("what is ambiguous is asked", () => {
  it("the order of a date", () => {
    const file = dated("03/04/2015", "05/06/2015");
    expect(() => read(file)).toThrow("“03/04/2015” in row 2 is ambiguous");
    expect(peopleIn(file, { dateOrder: "mdy" })[0].birthDate).toBe("2015-03-04");
    expect(peopleIn(file.replace("birth", "birth (dd/mm/yyyy)"))[0].birthDate).toBe("2015-04-03");
    expect(() => read(dated("23/04/2015", "04/23/2015"))).toThrow("same order");
  });

  it.each([
    ["windows-1250", "Jan Kamiński"],
    ["windows-1250", "Jiří Dvořák"],
    ["windows-1254", "Ayşe Yılmaz"],
    ["windows-1253", "ΜΑΡΙΑ ΝΙΚΟΥ"],
  ])("the code page: %s, %s", (encoding, name) => {
    const file = inCodePage(`Name\n${name}`, encoding);
    expect(() => read(file)).toThrow("encoding is not UTF-8 (see row 2)");
    expect(namesIn(file, { encoding })).toEqual([name.split(" ")]);
  });

  it("the columns, with no header", () => {
    const file = "Amina Okafor\tstudent\nBaraka Juma\tteacher";
    expect(() => read(file)).toThrow("No column of names");
    expect(peopleIn(file, { columns: ["name", "role"] }).map(({ role }) => role)).toEqual([
      "student",
      "teacher",
    ]);
  });

  it("the sheet, if several list people", () => {
    const sheets = { Notes: textRow("Ask Grace"), Blue: textRow("Name") + textRow("Amina") };
    expect(namesIn(workbook(sheets))).toEqual([["Amina", undefined]]);
    const two = workbook({ ...sheets, Red: textRow("Name") + textRow("Zuri") });
    expect(() => read(two)).toThrow("Notes, Blue, Red");
    expect(peopleIn(two, { sheet: "Red", class: "4R" })).toEqual([{ givenName: "Zuri", classes: ["4R"] }]);
  });
});

it("reports each doubtful row by its number in the spreadsheet", () => {
  const rows = [
    "Title",
    "",
    "Name,Role,DOB,ID,Sex",
    ",pupil",
    "A,cook",
    "B,,2015-02-30",
    "C,,,1.2E+11",
    "D,,,,7",
    "E,,,,,extra",
    "Total: 5",
    "```",
    "???? ???",
  ];
  expect(problemsIn(rows.join("\n")).sort(([a], [b]) => a - b)).toEqual(
    [
      "no-name",
      "bad-role",
      "bad-date",
      "bad-number",
      "bad-gender",
      "cell-count",
      "not-a-name",
      "not-a-name",
      "lost-letters",
    ].map((code, at) => [at + 4, code]),
  );
});

it("reads a workbook's cells as the spreadsheet shows them", () => {
  const rows = `${textRow("Class", "Name", "ID", "DOB")}
    <row r="2"><c r="A2"><v>4</v></c><c r="B2" t="s"><v>0</v></c><c r="C2" s="1"><v>7</v></c><c r="D2" s="2"><v>42117</v></c></row>
    <row r="3"><c r="A3"/><c r="B3" t="str"><f>X1</f><v>Zuri</v></c><c r="C3" t="e"><v>#N/A</v></c></row><mergeCell ref="A2:A3"/>`;
  const file = workbook(
    { A: rows },
    {
      "xl/sharedStrings.xml":
        "<sst><si><r><t>Amina </t></r><r><t>O&apos;Neil</t></r><rPh><t>x</t></rPh></si></sst>",
      "xl/styles.xml":
        '<numFmt numFmtId="164" formatCode="0000"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>',
    },
  );
  expect(peopleIn(file)).toEqual([
    { givenName: "Amina", familyName: "O'Neil", identifier: "0007", birthDate: "2015-04-23", classes: ["4"] },
    { givenName: "Zuri", classes: ["4"] },
  ]);
  expect(problemsIn(file)).toEqual([[3, "cell-error"]]);
});

it("reads Moodle's courses and roles, and keeps no password even when told that it is a name", () => {
  const file =
    "username,password,firstname,lastname,course1,role1,course2\ng,hunter22,Grace,M,Maths,editingteacher,Art\nslipped,hunter22,a,b,c,d,e,f";
  expect(peopleIn(file)).toEqual([
    { givenName: "Grace", familyName: "M", username: "g", role: "teacher", classes: ["Maths", "Art"] },
  ]);
  const roster = read(file, { columns: ["name", "familyName"] });
  expect(JSON.stringify(roster)).not.toContain("hunter22");
  expect(roster.notes.map((note) => say(note))).toContainEqual(expect.stringContaining("Passwords"));
});

it("reads OneRoster 1.2, and names the file of a problem", () => {
  const file = zipOf({
    "users.csv":
      "sourcedId,status,givenName,familyName,password\nu1,,Grace,M,hunter22\nu2,tobedeleted,Gone,X,",
    "roles.csv": "userSourcedId,roleType,role\nu1,secondary,guardian\nu1,primary,teacher",
    "classes.csv": "sourcedId,title\nc1,Maths",
    "enrollments.csv":
      "classSourcedId,userSourcedId,role,beginDate\nc1,u1,teacher,2026-01-05\nc9,u1,teacher,",
  });
  const roster = read(file);
  expect(roster.entries).toMatchObject([
    { role: "teacher", places: [{ in: { title: "Maths" }, beginDate: "2026-01-05" }] },
  ]);
  expect(roster.problems.map(({ file, row, code }) => [file, row, code])).toEqual([
    ["users.csv", 3, "removed"],
    ["enrollments.csv", 3, "no-such-id"],
  ]);
  expect(JSON.stringify(roster)).not.toContain("hunter22");
});

describe("a refusal names its cause", () => {
  const bomb = () => zipSync({ "a.csv": new Uint8Array(ROSTER_LIMITS.unpackedBytes + 1) }, { level: 1 });
  const lyingBomb = () => {
    const zip = Buffer.from(zipSync({ "a.csv": new Uint8Array(3_000_000) }));
    zip.writeUInt32LE(10, zip.lastIndexOf("PK\x01\x02") + 24);
    return zip;
  };
  it.each([
    ["is empty", () => " \n,,\n"],
    ["no people", () => "Name,Class\n"],
    ["Row 2 opens a quotation", () => 'Name,Class\n"Amina,4\nZuri,"4"'],
    ["Row 2 has a control character", () => "Name\nAmi\0na Okafor\nBaraka Juma\nZuri Ali\nKwame Mensah"],
    ["not a CSV", () => "%PDF-1.7"],
    ["not a CSV", () => "<html><table>"],
    ["old Excel", () => Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0)],
    ["damaged", () => zipOf({ "a.csv": CLEAN }).subarray(0, 60)],
    ["damaged", lyingBomb],
    ["20000000 bytes when unpacked", bomb],
    ["5000000 bytes", () => new Uint8Array(ROSTER_LIMITS.fileBytes + 1)],
    ["10000 people", () => `Name\n${"A\n".repeat(10_001)}`],
    ["31000 rows", () => "A\n".repeat(40_000)],
    ["200 columns", () => "A,".repeat(300)],
    ["200 columns", () => workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' })],
  ])("%s", (cause, make) => {
    expect(() => read(make())).toThrow(cause);
  });
});

it.each([
  ["Encargado", "Otro", "guardian"],
  ["Msimamizi", "Nyingine", "admin"],
  ["مسؤول", "آخر", "admin"],
])("knows the role %s and the gender %s, as the app writes them", (word, gender, role) => {
  expect(peopleIn(`Name,Role,Gender\nAmina Juma,${word},${gender}`)).toMatchObject([
    { role, gender: "other" },
  ]);
});
