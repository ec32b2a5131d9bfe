import { expect, it } from "vitest";
import { fromBase64, toBase64Url } from "../../../shared/text/base64.ts";
import { withChecksum } from "./checksum.ts";
import { fingerprintOf, readCode, writeCode } from "./pairing-code.ts";

const MDNS = "0f2c6f1e-8a3b-4c5d-9e7f-a1b2c3d4e5f6.local";
const fingerprint = (first) =>
  Array.from({ length: 32 }, (_, index) => (first + index).toString(16).padStart(2, "0").toUpperCase()).join(
    ":",
  );

function description({ addresses = ["192.168.43.1"], first = 16, setup = "actpass" } = {}) {
  return [
    "v=0",
    "m=application 9 UDP/DTLS/SCTP webrtc-datachannel",
    ...addresses.map(
      (address, index) => `a=candidate:1 1 UDP 2122260223 ${address} ${50_000 + index} typ host`,
    ),
    "a=candidate:2 1 tcp 1518280447 192.168.43.1 9 typ host tcptype active",
    "a=ice-ufrag:a+/b",
    "a=ice-pwd:0123456789abcdefghij+/KL",
    `a=fingerprint:sha-256 ${fingerprint(first)}`,
    `a=setup:${setup}`,
    "",
  ].join("\r\n");
}
const causeOf = (text) =>
  readCode(text).then(
    () => "read",
    ({ code }) => code,
  );

it("packs an offer into about a hundred characters, and an answer names its offer", async () => {
  const offer = description();
  const code = await writeCode(offer);
  expect(code).toMatchInlineSnapshot(
    `"daftari1.ABAREBESExQVFhcYGRobHB0eHyAhIiMkJSYnKCkqKywtLi8EYSsvYhgwMTIzNDU2Nzg5YWJjZGVmZ2hpaisvS0wAwKgrAcNQKjVP"`,
  );
  const read = await readCode(`Here it is:\n ${code.slice(0, 40)}\r\n${code.slice(40)} `);
  expect(read).toMatchObject({ kind: "offer", tag: "1011" });
  expect(fingerprintOf(read.sdp)).toBe(fingerprintOf(offer));
  expect(read.sdp).toContain("a=ice-ufrag:a+/b\r\na=ice-pwd:0123456789abcdefghij+/KL\r\n");
  const answer = await readCode(await writeCode(description({ first: 80, setup: "passive" }), offer));
  expect(answer).toMatchObject({
    kind: "passive",
    tag: "1011",
    sdp: expect.stringContaining("a=setup:passive"),
  });
});

it("carries IPv4, IPv6 and mDNS addresses, IPv4 first and four at most", async () => {
  const addresses = ["fd00::2:a", MDNS, "other.example", "::1", "10.0.0.7", "2001:db8::"];
  const { sdp } = await readCode(await writeCode(description({ addresses })));
  expect([...sdp.matchAll(/udp \d+ (\S+ \d+)/g)].map(([, found]) => found)).toEqual([
    "10.0.0.7 50004",
    "fd00:0000:0000:0000:0000:0000:0002:000a 50000",
    `${MDNS} 50001`,
    "0000:0000:0000:0000:0000:0000:0000:0001 50003",
  ]);
  await expect(writeCode(description({ addresses: [] }))).rejects.toMatchObject({
    code: "nearby-no-network",
  });
});

it("names the cause for a code that is cut, mistyped, newer or something else", async () => {
  const code = await writeCode(description());
  for (let at = "daftari1.".length; at < code.length - 1; at++) {
    const mistyped = code.slice(0, at) + (code[at] === "A" ? "B" : "A") + code.slice(at + 1);
    expect([await causeOf(code.slice(0, at)), await causeOf(mistyped)]).toEqual(
      Array(2).fill("nearby-code-damaged"),
    );
  }
  expect(await causeOf(code.replace("1.", "2."))).toBe("nearby-newer");
  for (const other of ["", "https://one.daftari.example/join#ABCD", "x".repeat(5_000_000)]) {
    expect(await causeOf(other)).toBe("nearby-not-a-code");
  }
  // A line break in the user name would add a line to the description.
  const bytes = fromBase64(code.slice("daftari1.".length)).slice(0, -3);
  bytes[37] = 10;
  expect(await causeOf(`daftari1.${toBase64Url(await withChecksum(bytes))}`)).toBe("nearby-code-damaged");
});
