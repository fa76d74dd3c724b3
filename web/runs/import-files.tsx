import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { msg } from "../../analysis/wording/message.ts";
import { FileButton } from "../components/button.tsx";
import { ImportCard } from "./import/import-card.tsx";

const byName = new Intl.Collator(undefined, { numeric: true });

/** The list's heading, with what it takes to import: a button, dropping anywhere, and a preview of the files. */
export function ImportFiles({ onImported }: { onImported: () => void }): VNode {
  const [files, setFiles] = useState<File[]>([]);
  // A browser hands files over in no set order, and a tool's wear is counted by the order of its runs.
  const take = (more: File[]): void =>
    setFiles((all) => [...all, ...more.sort((a, b) => byName.compare(a.name, b.name))]);
  const dragging = useDroppedFiles(take);

  return (
    <>
      <div class="page-head">
        <h1>{msg`Runs`}</h1>
        <div class="row">
          <FileButton
            label={msg`Files of samples`}
            kind={files.length > 0 ? undefined : "primary"}
            multiple
            onPick={(...picked) => take(picked)}
          >{msg`Import files…`}</FileButton>
          <span class="soft">{msg`or drop them here`}</span>
        </div>
      </div>
      {dragging && <div class="drop-target">{msg`Drop to import`}</div>}
      {files.length > 0 && (
        <ImportCard
          files={files}
          onRemove={(gone) => setFiles((all) => all.filter((file) => !gone.includes(file)))}
          onImported={onImported}
        />
      )}
    </>
  );
}

/** Takes files dropped anywhere in the window. True while some are held over it. */
function useDroppedFiles(take: (files: File[]) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on("dragover", () => setDragging(true));
    on("dragleave", ({ relatedTarget }) => setDragging(relatedTarget !== null));
    on("drop", ({ dataTransfer }) => {
      setDragging(false);
      take([...(dataTransfer?.files ?? [])]);
    });
    return () => listening.abort();
  });
  return dragging;
}
