import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../cli/paths.ts";
import { openApiText } from "./document.ts";

writeFileSync(join(ROOT, "docs", "openapi.json"), openApiText());
