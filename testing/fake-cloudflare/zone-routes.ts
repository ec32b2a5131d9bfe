import type { RouterType } from "itty-router";
import { ACCOUNT_ID, type Account, numberedPage, refuse, routesUnder, success, ZONE_ID } from "./account.ts";

export function zoneRoutes(account: Account): RouterType {
  const https = (): Response =>
    success({ id: "always_use_https", value: account.alwaysUseHttps, editable: true });
  return routesUnder("/zones")
    .get("/", (request) => {
      const { name, "account.id": id = ACCOUNT_ID } = request.query;
      return numberedPage(request, name === account.zone.name && id === ACCOUNT_ID ? [account.zone] : []);
    })
    .get(`/${ZONE_ID}/ssl/certificate_packs`, (request) => numberedPage(request, account.certificates))
    .get(`/${ZONE_ID}/settings/always_use_https`, https)
    .patch(`/${ZONE_ID}/settings/always_use_https`, async (request) => {
      account.alwaysUseHttps = (await request.json()).value;
      return https();
    })
    .get(`/${ZONE_ID}/dns_records`, (request) => {
      const end = String(request.query["name.endswith"] ?? "");
      return numberedPage(
        request,
        account.records.filter(({ name }) => name.endsWith(end)),
      );
    })
    .post(`/${ZONE_ID}/dns_records`, async (request) => {
      const { name, type, content, proxied = false } = await request.json();
      const sameName = account.records.filter((record) => record.name === name);
      if (sameName.some((record) => record.type === type && record.content === content)) {
        refuse(400, 81058, "An identical record already exists.");
      }
      if (sameName.some((record) => record.type === "CNAME")) {
        refuse(400, 81054, "A CNAME record with that host already exists.");
      }
      account.records.push({ name, type, content, proxied });
      return success(account.records.at(-1));
    })
    .get(`/${ZONE_ID}/workers/routes`, () => success(account.routes))
    .post(`/${ZONE_ID}/workers/routes`, async (request) => {
      const { pattern, script } = await request.json();
      if (account.routes.some((route) => route.pattern === pattern)) {
        refuse(409, 10020, "A route with the same pattern already exists.");
      }
      if (script && !account.workers.has(script)) {
        refuse(400, 10019, "Cannot configure a route for a Worker which does not exist.");
      }
      account.routes.push({ pattern, script });
      return success(account.routes.at(-1));
    });
}
