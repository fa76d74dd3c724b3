import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, msg } from "../../../analysis/wording/message.ts";
import type { UnsavedCut } from "../../../server/bench/stranded-cuts.ts";
import { api, download } from "../../client/api.ts";
import { Banner } from "../banner.tsx";
import { Button } from "../button.tsx";

/** The cuts that wait in memory. One can be given up only once it has ended and been saved elsewhere. */
export function UnsavedCuts({ cuts }: { cuts: UnsavedCut[] }): VNode {
  const [saved, setSaved] = useState<string[]>([]);
  async function save({ id, ended }: UnsavedCut): Promise<void> {
    await download(`/bench/unsaved/${id}`);
    if (ended) setSaved([...saved, id]);
  }
  const giveUp = ({ id }: UnsavedCut): Promise<void> => api("DELETE", `/bench/unsaved/${id}`);
  return (
    <>
      {cuts.map((cut) => (
        <Banner key={cut.id} tone="danger">
          <div class="row">
            <Button kind="primary" onClick={() => save(cut)}>{msg`Save elsewhere`}</Button>
            {saved.includes(cut.id) && (
              <Button edits onClick={() => giveUp(cut)}>{msg`Stop waiting for the disk`}</Button>
            )}
            <span>
              {cut.ended
                ? msg`${cut.name}: ${counted(cut.samples, "sample")}, as a ZIP that Unpack reads.`
                : msg`${cut.name}: the samples so far, as a ZIP that Unpack reads.`}
            </span>
          </div>
        </Banner>
      ))}
    </>
  );
}
