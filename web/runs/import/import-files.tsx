import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { changedConditions } from "../../../analysis/quantities/conditions.ts";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../../analysis/quantities/quantity.ts";
import { counted, joined, msg, type Words } from "../../../analysis/wording/message.ts";
import type { FileChoices } from "../../../server/recipes/recipes.ts";
import type { ImportPreview } from "../../../server/runs/import-run.ts";
import type { Run } from "../../../server/runs/run-schema.ts";
import { noteChange, upload } from "../../client/api.ts";
import { say } from "../../client/language.ts";
import { navigate } from "../../client/router.ts";
import { whenSaved } from "../../client/saving.ts";
import { Button, FileButton } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { ConditionsForm } from "../../components/conditions-form.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { usePreviews } from "../../components/recipe/use-preview.ts";
import { showToast } from "../../components/toasts.tsx";
import { describeSamples, FilePreview, ImportChoices } from "./file-preview.tsx";
import "./import.css";

const byName = new Intl.Collator(undefined, { numeric: true });

/** The list's heading, with what it takes to import: a button, dropping anywhere, and a preview of the files. */
export function ImportFiles(): VNode {
  const [files, setFiles] = useState<File[]>([]);
  // A browser hands files over in no set order, and a tool's wear is counted by the order of its runs.
  const take = (more: File[]): void =>
    setFiles((all) => [...all, ...more.sort((a, b) => byName.compare(a.name, b.name))]);
  const remove = (gone: File[]): void => setFiles((all) => all.filter((file) => !gone.includes(file)));
  const dragging = useDroppedFiles(take);

  return (
    <>
      <PageHead title={msg`Runs`}>
        <FileButton
          label={msg`Files of samples`}
          kind={files.length > 0 ? undefined : "primary"}
          multiple
          onPick={(...picked) => take(picked)}
        >{msg`Import files…`}</FileButton>
        <span class="soft">{msg`or drop them here`}</span>
      </PageHead>
      {dragging && <div class="drop-target">{msg`Drop to import`}</div>}
      {files.length > 0 && <ImportCard files={files} onRemove={remove} />}
    </>
  );
}

/** Takes files dropped anywhere in the window. True while some are held over it. */
function useDroppedFiles(take: (files: File[]) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    function follow(event: DragEvent): void {
      const { type, dataTransfer, relatedTarget } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(type === "dragover" || (type === "dragleave" && relatedTarget !== null));
      if (type === "drop") take([...dataTransfer.files]);
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, follow, listening);
    return () => listening.abort();
  });
  return dragging;
}

const MOST_LESSONS = 10;

/** Files that are not stored yet. They become runs in the order shown. What is chosen for one fills only what another lacks. */
function ImportCard({ files, onRemove }: { files: File[]; onRemove: (files: File[]) => void }): VNode {
  const [chosen, setChosen] = useState(new Map<File, FileChoices>());
  const [conditions, setConditions] = useState<Conditions>({});
  const [picked, setPicked] = useState<File>();
  const [wantsConditions, setWantsConditions] = useState(false);
  const [progress, setProgress] = useState<{ done: number; of: number }>();
  const [failure, setFailure] = useState<{ file: File; text: string; choices?: FileChoices }>();
  const shown = picked && files.includes(picked) ? picked : files[0];
  const isBatch = files.length > 1 || [...chosen.keys()].some((file) => file !== shown);
  function queryOf(file: File, previewOf: (file: File) => ImportPreview | undefined): object {
    // Only from those that were corrected earlier: two that each learnt from the other would be previewed for ever.
    const order = [...chosen.keys()];
    const lessons = order.slice(0, [...order, file].indexOf(file)).flatMap((each) => previewOf(each)?.lesson ?? []);
    const companions = isBatch ? JSON.stringify(lessons.slice(-MOST_LESSONS).reverse()) : undefined;
    return { ...chosen.get(file), companions };
  }
  const waiting = progress ? [] : [shown, ...chosen.keys(), ...files].filter((file) => files.includes(file));
  const previews = usePreviews("/runs/preview", waiting, queryOf);
  /** Null once the user has left the page. */
  const onPage = useRef<HTMLDivElement>(null);

  const ready = files.filter((file) => previews.current(file)?.outcome.kind !== "refused");
  const isLearning = files.length > 1 && files.some((file) => chosen.has(file) && !previews.current(file));

  const choose = (choices: FileChoices): void =>
    setChosen(new Map([...chosen].filter(([file]) => file !== shown)).set(shown, choices));

  async function importAll(): Promise<void> {
    await whenSaved();
    const stored: File[] = [];
    let twins = 0;
    for (const file of ready) {
      setProgress({ done: stored.length, of: ready.length });
      try {
        const query = { ...queryOf(file, previews.latest), ...relevantConditions(conditions) };
        const run = await upload<Run & { id: string }>("/runs", file, query);
        if (files.length === 1 && onPage.current) return navigate(`/runs/${run.id}`);
        if (run.warnings.some(({ code }) => code === "twin")) twins++;
        stored.push(file);
        noteChange();
      } catch (error) {
        // The rest wait, so that the runs keep their order.
        setFailure({ file, text: say(messageOf(error)).replace(`${file.name}: `, ""), choices: chosen.get(file) });
        setPicked(file);
        break;
      }
    }
    setProgress(undefined);
    onRemove(stored);
    const repeated = msg`The same samples were stored already for ${twins} of them, which are marked as twins.`;
    const text = joined([msg`Imported ${counted(stored.length, "file")}.`, twins > 0 && repeated]);
    if (stored.length > 0) showToast({ text });
  }

  const batchTitle = msg`Check what was understood of ${counted(files.length, "file")}`;
  const batchLabel =
    ready.length === files.length ? msg`Import all ${files.length}` : msg`Import ${ready.length} of ${files.length}`;
  const preview = previews.latest(shown);
  const choices = chosen.get(shown);
  const failed = failure?.file === shown && failure.choices === choices;
  const outcome = failed ? ({ kind: "refused", text: failure.text } as const) : preview?.outcome;
  return (
    <Card
      class="import-card"
      title={files.length === 1 ? msg`Check what was understood` : batchTitle}
      actions={
        progress ? (
          <span role="status">{msg`Importing ${progress.done + 1} of ${progress.of}…`}</span>
        ) : (
          <>
            <Button onClick={() => onRemove(files)}>{msg`Cancel`}</Button>
            <Button kind="primary" disabled={isLearning || ready.length === 0} onClick={importAll}>
              {files.length === 1 ? msg`Import @@ verb` : batchLabel}
            </Button>
          </>
        )
      }
    >
      <div class="columns import-parts" ref={onPage}>
        <div class="stack">
          <fieldset class="stack" disabled={progress !== undefined}>
            {preview && (
              <ImportChoices key={files.indexOf(shown)} preview={preview} choices={choices} onChange={choose} />
            )}
          </fieldset>
          {files.length > 1 || wantsConditions ? (
            <>
              <h3>{files.length > 1 ? msg`Conditions, where a file states none` : msg`Conditions`}</h3>
              <ConditionsForm
                conditions={conditions}
                onChange={(change) => setConditions((old) => changedConditions(old, change))}
              />
            </>
          ) : (
            <div>
              <Button onClick={() => setWantsConditions(true)}>{msg`Give conditions now`}</Button>
            </div>
          )}
        </div>
        <div class="stack">
          <FilePreview name={shown.name} outcome={outcome} isBatch={isBatch} />
          {files.length > 1 && (
            <ol class="import-files" aria-label={say(msg`The files, in the order in which they become runs`)}>
              {files.map((file, index) => (
                <li key={index}>
                  <Button kind="quiet" pressed={file === shown} onClick={() => setPicked(file)}>
                    {file.name}
                  </Button>
                  <span class="status soft">{fileStatus(previews.current(file)?.outcome)}</span>
                  <Button
                    kind="quiet"
                    label={msg`Leave ${file.name} out`}
                    disabled={progress !== undefined}
                    onClick={() => onRemove([file])}
                  >
                    ×
                  </Button>
                </li>
              ))}
            </ol>
          )}
        </div>
      </div>
    </Card>
  );
}

function fileStatus(outcome: ImportPreview["outcome"] | undefined): VNode | Words {
  if (!outcome) return msg`Not read yet`;
  if (outcome.kind === "refused" && outcome.field) return <span class="badge warning">{msg`Needs a choice`}</span>;
  if (outcome.kind === "refused") return <span class="badge danger">{msg`Cannot be read`}</span>;
  const { channel, warnings } = outcome;
  return (
    <>
      {channel.name}: {describeSamples(outcome)}{" "}
      {warnings.length > 0 && <span class="badge warning">{msg`${counted(warnings.length, "warning")}`}</span>}
    </>
  );
}
