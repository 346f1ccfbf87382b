#!/usr/bin/env node
import * as modules from "node:module";

// Node has a compile cache from version 22.8. It serves only what is loaded after this call.
(modules as { enableCompileCache?: () => void }).enableCompileCache?.();
void import("./main.ts");
