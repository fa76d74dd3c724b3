import type { VNode } from "preact";
import type { RunChange } from "../../../server/runs/edit-run.ts";
import { Button } from "../../components/button.tsx";
import { Editable } from "../../components/editable.tsx";

/** Takes all of a recording as one cut, or takes that back. */
export function WholeButton({
  isWhole,
  edit,
}: {
  isWhole: boolean;
  edit: (change: RunChange) => Promise<void>;
}): VNode {
  return (
    <Editable>
      <Button kind={isWhole ? "quiet" : undefined} onClick={() => edit({ isWhole: !isWhole })}>
        {isWhole ? "Find its cuts automatically" : "Take all of it as one cut"}
      </Button>
    </Editable>
  );
}
