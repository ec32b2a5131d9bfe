/** The baseline: a page that opens the replica's file and does nothing else. The benchmark also seeds through it. */
const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

function runSql(sql: string, parameters: unknown[] = []): Promise<unknown[][]> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => (Array.isArray(data) ? resolve(data) : reject(new Error(data)));
    worker.postMessage([sql, parameters]);
  });
}

/** Buttons that only change colour. They come after the start has been timed. */
function addButtons(count: number): void {
  for (let number = 1; number <= count; number++) {
    const button = Object.assign(document.createElement("button"), { textContent: String(number) });
    button.onclick = () => button.style.setProperty("color", "green");
    document.body.appendChild(button);
  }
}

Object.assign(globalThis, { runSql, addButtons });
void runSql("select count(*) from sqlite_master").then((rows) => {
  document.body.append(Object.assign(document.createElement("output"), { textContent: String(rows) }));
});
