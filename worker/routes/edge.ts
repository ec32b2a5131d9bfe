import type { SpaceEntry } from "../directory/schema.ts";
import { coordinatorOf, storageIn } from "../directory/slots.ts";
import type { Env } from "../env.ts";
import { type Outcome, unwrap } from "../http/problem.ts";
import type { Coordinator } from "../space/coordinator.ts";
import type { ArgumentsOf, ProcedureName, ResultOf } from "../space/procedures.ts";

/** What a route at the edge has of its host's space. The database is reached only through the coordinator. */
export interface SpaceAtEdge {
  env: Env;
  space: SpaceEntry;
  bucket: R2Bucket;
  coordinator: DurableObjectStub<Coordinator>;
}

export function atEdge(env: Env, space: SpaceEntry): SpaceAtEdge {
  const { slot, generation } = space;
  const { bucket } = storageIn(env, slot, generation);
  return { env, space, bucket, coordinator: coordinatorOf(env, slot, generation) };
}

/** Runs one of the coordinator's procedures. A `Problem` that it throws is thrown here. */
export async function ask<Name extends ProcedureName>(
  coordinator: DurableObjectStub<Coordinator>,
  name: Name,
  ...args: ArgumentsOf<Name>
): Promise<ResultOf<Name>> {
  return unwrap((await coordinator.perform(name, args)) as Outcome<ResultOf<Name>>);
}
