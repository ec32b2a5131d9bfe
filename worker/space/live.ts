import { LIVE_PROTOCOL, LIVE_TOKEN_PREFIX, PING, PONG } from "../../shared/api/names.ts";
import { interestModel, type Poke } from "../../shared/sync/protocol.ts";
import { authenticate, callerOf } from "../auth/sessions.ts";
import { Problem } from "../http/problem.ts";
import { concernsOf, isQuiet } from "./interest.ts";
import type { Listener, Term } from "./term.ts";
import { accessTopic } from "./topics.ts";

const POKES: Poke[] = ["sync", "lists"];
const MAX_MESSAGE_LENGTH = 32_000;
const MAX_SOCKETS_PER_SESSION = 4;
/** Keeps an attachment within 2 kB. A device with more topics is poked for every commit. */
const MAX_TOPICS = 150;
const POLICY_VIOLATION = 1008;
const SERVICE_RESTART = 1012;

/** Kept with the socket while the coordinator hibernates. Topics are hashed to fit. */
type Attachment = { tokenHash: string; personId: string } & Partial<Record<Poke, number[] | "all">>;

/** FNV-1a. A collision costs one needless poke. */
function hashTopic(topic: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < topic.length; index++) {
    hash = Math.imul(hash ^ topic.charCodeAt(index), 0x01000193);
  }
  return hash;
}

function quietly(act: () => void): void {
  try {
    act();
  } catch {
    // The socket has closed. Its device syncs when it connects again.
  }
}

/** Hibernating WebSockets that carry no data: only the word that there is something to fetch. */
export class Live implements Listener {
  private readonly state: DurableObjectState;
  /** A message that waits for the database can be overtaken by the next, which replaces it. */
  private readonly lastMessages = new WeakMap<WebSocket, string | ArrayBuffer>();

  constructor(state: DurableObjectState) {
    this.state = state;
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  async accept(request: Request, term: Term): Promise<Response> {
    const offered = (request.headers.get("Sec-WebSocket-Protocol") ?? "").split(/\s*,\s*/);
    const token = offered.find((name) => name.startsWith(LIVE_TOKEN_PREFIX))?.slice(LIVE_TOKEN_PREFIX.length);
    const { tokenHash, personId } = (await authenticate(term, token)).session;
    if (request.headers.get("Upgrade")?.toLowerCase() !== "websocket") {
      throw new Problem(426, "not-a-socket", "Upgrade: this route is a WebSocket");
    }
    // A link that drops leaves its socket open at this end.
    const earlier = this.state.getWebSockets(tokenHash);
    if (earlier.length >= MAX_SOCKETS_PER_SESSION) {
      this.close(earlier, SERVICE_RESTART);
    }
    const { 0: theirs, 1: ours } = new WebSocketPair();
    this.state.acceptWebSocket(ours, [tokenHash]);
    ours.serializeAttachment({ tokenHash, personId } satisfies Attachment);
    return new Response(null, {
      status: 101,
      webSocket: theirs,
      headers: { "Sec-WebSocket-Protocol": LIVE_PROTOCOL },
    });
  }

  /** A device says what concerns it, and is poked at once if it has missed any of that. */
  async receive(socket: WebSocket, message: string | ArrayBuffer, opening: Promise<Term>): Promise<void> {
    this.lastMessages.set(socket, message);
    try {
      const text = typeof message === "string" && message.length <= MAX_MESSAGE_LENGTH ? message : "";
      const [term, interest] = [await opening, interestModel.parse(JSON.parse(text))];
      const attachment = socket.deserializeAttachment() as Attachment;
      const concerns = concernsOf((await callerOf(term, attachment.tokenHash)).access, interest);
      if (this.lastMessages.get(socket) !== message) {
        return;
      }
      this.lastMessages.delete(socket);
      for (const poke of POKES) {
        const ofPoke = concerns.filter((concern) => concern.poke === poke);
        const hashes = [...new Set(ofPoke.flatMap(({ topics }) => topics.map(hashTopic)))];
        attachment[poke] = hashes.length > MAX_TOPICS ? "all" : hashes;
        // A device that is ahead of the server has seen a history that a restore has undone.
        if (
          ofPoke.some(({ topics, through }) => term.lastChange(topics) > through || through > term.through)
        ) {
          socket.send(poke);
        }
      }
      socket.serializeAttachment(attachment);
    } catch {
      this.close([socket], POLICY_VIOLATION);
    }
  }

  committed(topics: ReadonlySet<string>, byTokenHash: string | undefined): void {
    if (isQuiet(topics)) {
      return;
    }
    const changed = new Set([...topics].map(hashTopic));
    for (const socket of this.state.getWebSockets()) {
      const attachment = socket.deserializeAttachment() as Attachment;
      for (const poke of attachment.tokenHash === byTokenHash ? [] : POKES) {
        const hashes = attachment[poke];
        if (hashes === "all" || hashes?.some((hash) => changed.has(hash))) {
          quietly(() => socket.send(poke));
        }
      }
      // Its topics were granted under permissions that have now changed, so it must ask again.
      if (topics.has(accessTopic(attachment.personId))) {
        this.close([socket], SERVICE_RESTART);
      }
    }
  }

  revoked(tokenHashes: readonly string[]): void {
    this.close(
      tokenHashes.flatMap((tokenHash) => this.state.getWebSockets(tokenHash)),
      POLICY_VIOLATION,
    );
  }

  /** Nobody was poked for the failed write, so every device is made to connect and ask again. */
  interrupted(error: unknown): void {
    console.error(error);
    this.close(this.state.getWebSockets(), SERVICE_RESTART);
  }

  close(sockets: WebSocket[], code: number): void {
    for (const socket of sockets) {
      quietly(() => socket.close(code));
    }
  }
}
