import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, msg } from "../../analysis/wording/message.ts";
import type { UnsavedCut } from "../../server/bench/stranded-cuts.ts";
import type { UnpackReply } from "../../server/carry/routes.ts";
import { api, download, noteChange, upload } from "../client/api.ts";
import { say } from "../client/language.ts";
import { whenSaved } from "../client/saving.ts";
import { Banner } from "./banner.tsx";
import { Button, FileButton } from "./button.tsx";
import { Dialog } from "./dialog.tsx";
import { showError, showToast } from "./toasts.tsx";

/** Downloads an experiment with all that it rests on, or else the whole workspace. */
export function PackButton({ experiment }: { experiment?: string }): VNode {
  async function pack(): Promise<void> {
    await whenSaved();
    const headers = await download(experiment ? `/pack?${new URLSearchParams({ experiment })}` : "/pack");
    const warnings = headers.get("x-warnings");
    if (warnings) showToast({ text: JSON.parse(decodeURIComponent(warnings)), failed: true });
  }
  return <Button onClick={pack}>{experiment ? msg`Pack as ZIP` : msg`Back up`}</Button>;
}

export function UnpackButton(): VNode {
  const [isBusy, setBusy] = useState(false);
  const [shown, setShown] = useState<{ file: File; reply: UnpackReply }>();

  async function unpack(file: File, keepBoth: boolean): Promise<void> {
    setBusy(true);
    const reply = await upload<UnpackReply>("/unpack", file, { keepBoth }, "pack").finally(() => setBusy(false));
    setShown(reply.warnings.length > 0 ? { file, reply } : undefined);
    if (reply.warnings.length === 0) showToast({ text: reply.summary });
    noteChange();
  }

  return (
    <>
      <FileButton
        label={msg`A pack or a backup`}
        accept=".zip"
        edits
        disabled={isBusy}
        onPick={(file) => unpack(file, false).catch(showError)}
      >
        {isBusy ? msg`Unpacking…` : msg`Unpack…`}
      </FileButton>
      {shown && (
        <Dialog
          title={msg`Unpacked ${shown.file.name}`}
          closeLabel={msg`Close`}
          actions={
            Object.values(shown.reply.differing).some(Boolean) && (
              <Button onClick={() => unpack(shown.file, true)}>{msg`Add the pack's versions as copies`}</Button>
            )
          }
          onClose={() => setShown(undefined)}
        >
          <p>{shown.reply.summary}</p>
          {shown.reply.warnings.map(({ text }) => (
            <Banner key={say(text)}>
              <span>{text}</span>
            </Banner>
          ))}
        </Dialog>
      )}
    </>
  );
}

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
