import { type Frame, UNNAMED } from "../../profile/frames.ts";
import { isLambda } from "./owners.ts";
import { isStandard } from "./standard-library.ts";

/** What a frame is by its label alone. `findOwners` knows more, from the whole profile. */
export function roleOf(frame: Frame): "marker" | "library" | "unnamed" | "lambda" | "own" {
  if (frame.kind !== "code") return "marker";
  if (isStandard(frame)) return "library";
  return frame.name === UNNAMED ? "unnamed" : isLambda(frame) ? "lambda" : "own";
}
