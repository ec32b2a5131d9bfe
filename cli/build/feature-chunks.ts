import { basename } from "node:path";

interface ModuleGraph {
  getModuleInfo(id: string): { isEntry: boolean; importers: string[]; dynamicImporters: string[] } | null;
}

const FEATURE = /client[\\/]features[\\/]([\w-]+)[\\/]/;
/** Small modules that would each be one more file to open on the way to a register. */
const OF_EVERY_CLASS = /router[\\/]dist[\\/]components\.|school[\\/]closure\./;
const ENGINE = /[\\/](shared|migrations|data[\\/](sync|jobs|replica))[\\/]/;

export function isNamedOptional(path: string): boolean {
  return basename(path).startsWith("optional-");
}

/** A module, and all that lead to it by these kinds of import without passing through an optional one. */
function ancestorsOf(id: string, graph: ModuleGraph, kinds: ("importers" | "dynamicImporters")[]): string[] {
  const found = new Set([id]);
  for (const each of found) {
    for (const importer of isNamedOptional(each)
      ? []
      : kinds.flatMap((kind) => graph.getModuleInfo(each)?.[kind] ?? [])) {
      found.add(importer);
    }
  }
  return [...found].filter((each) => !isNamedOptional(each));
}

/**
 * Names a lazily loaded module's file after the features whose screens use it. A file for each
 * feature packs far better than one for each screen, and every request costs a round trip.
 */
export function chunkOfFeatures(id: string, graph: ModuleGraph): string | undefined {
  const isEntry = (each: string): boolean => graph.getModuleInfo(each)?.isEntry ?? false;
  const isNeeded = (each: string): boolean =>
    ancestorsOf(each, graph, ["importers", "dynamicImporters"]).some(isEntry);
  const ancestors = ancestorsOf(id, graph, ["importers"]);
  if (OF_EVERY_CLASS.test(id)) {
    return "parts";
  }
  if (ancestors.some(isEntry)) {
    return undefined;
  }
  const screens = ancestors.filter(
    (each) => graph.getModuleInfo(each)?.dynamicImporters.length && isNeeded(each),
  );
  const features = [...new Set(screens.flatMap((screen) => FEATURE.exec(screen)?.[1] ?? []))].sort();
  return features.length > 2 ? "parts" : features.join("-") || undefined;
}

/** The repositories change with the screens, so they stay in `run-device` and `features`, apart from the rest of the worker. */
export function chunkOfWorker(id: string, graph: ModuleGraph): string | undefined {
  const ancestors = ancestorsOf(id, graph, ["importers"]).map((each) => basename(each));
  if (ancestors.includes("opening.ts")) {
    return "sqlite";
  }
  const kind = id.includes("node_modules") ? "data-libraries" : ENGINE.test(id) ? "engine" : undefined;
  if (ancestors.includes("run-device.ts")) {
    return kind ?? "run-device";
  }
  return kind && ancestors.includes("features.ts") ? "later-engine" : undefined;
}
