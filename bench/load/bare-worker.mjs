/** The least that can answer 304 from a Durable Object: one for each host, and no checks. */
export class Coordinator {
  fetch(request) {
    return new Response(null, { status: 304, headers: { ETag: request.headers.get("If-None-Match") } });
  }
}

export default {
  fetch: (request, env) => env.COORDINATORS.getByName(request.headers.get("Host")).fetch(request),
};
