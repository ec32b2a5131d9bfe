/** The baseline: one buffer in memory, sent again and again over a data channel, and thrown away on arrival. */
import type { Page } from "playwright-core";

const DESCRIBE = `async (remote) => {
  const peer = window.bare = new RTCPeerConnection();
  const channel = window.bareChannel = peer.createDataChannel("", { negotiated: true, id: 0 });
  channel.binaryType = "arraybuffer";
  let left = 0;
  channel.onmessage = ({ data }) => {
    left = typeof data === "string" ? Number(data) : left - data.byteLength;
    if (left <= 0) channel.send("done");
  };
  if (remote) await peer.setRemoteDescription(remote);
  const gathered = new Promise((resolve) => { peer.onicecandidate = ({ candidate }) => candidate || resolve(); });
  await peer.setLocalDescription();
  await gathered;
  return { type: peer.localDescription.type, sdp: peer.localDescription.sdp };
}`;

const SEND = `async (answer, bytes, frameBytes) => {
  const channel = bareChannel;
  const frame = new Uint8Array(frameBytes);
  const opened = new Promise((resolve) => { channel.onopen = resolve; });
  const done = new Promise((resolve) => { channel.onmessage = resolve; });
  await bare.setRemoteDescription(answer);
  await opened;
  const start = performance.now();
  channel.bufferedAmountLowThreshold = 2 ** 20;
  channel.send(String(bytes));
  for (let sent = 0; sent < bytes; sent += frameBytes) {
    if (channel.bufferedAmount > 2 ** 21) await new Promise((resolve) => { channel.onbufferedamountlow = resolve; });
    channel.send(frame);
  }
  await done;
  return performance.now() - start;
}`;

/** Milliseconds from the first byte until the receiver has the last. */
export async function timeBareChannel(
  from: Page,
  to: Page,
  bytes: number,
  frameBytes: number,
): Promise<number> {
  const offer = await from.evaluate(`(${DESCRIBE})()`);
  const answer = await to.evaluate(`(${DESCRIBE})(${JSON.stringify(offer)})`);
  const time: number = await from.evaluate(`(${SEND})(${JSON.stringify(answer)}, ${bytes}, ${frameBytes})`);
  await Promise.all([from, to].map((page) => page.evaluate("bare.close()")));
  return time;
}
