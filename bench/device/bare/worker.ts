/// <reference types="vite/client" />
import { openReplica } from "../../../client/data/host/open-replica.ts";

const opening = openReplica(() => undefined, reportError);

addEventListener("message", ({ data: [sql, parameters] }) =>
  opening
    .then((connection) => connection.run(sql, parameters).rows)
    .then(postMessage, (error) => postMessage(String(error))),
);
