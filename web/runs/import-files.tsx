import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { unitSymbols } from "../../analysis/quantities/units.ts";
import { api } from "../client/api.ts";
import { navigate } from "../client/router.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { Card } from "../components/card.tsx";
import { Checkbox, NumberField, SelectField, TextField } from "../components/fields.tsx";

/** The server's limit. A browser would send all of a larger file before it read the refusal. */
const MOST_BYTES = 512 * 2 ** 20;

interface Answers {
  column?: string;
  unit?: string;
  rateHz?: number;
}

/** A file that is not stored yet. */
interface Waiting {
  file: File;
  busy?: boolean;
  refusal?: string;
  /** Whether a column or a rate would help. */
  asks?: boolean;
  /** The columns to choose from. */
  choices?: string[];
}

/** The list's heading, with what it takes to import: a button, dropping anywhere, and the questions that a file raises. */
export function ImportFiles({ onImported }: { onImported: () => void }): VNode {
  const [waiting, setWaiting] = useState<Waiting[]>([]);
  const [askFirst, setAskFirst] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const settle = (file: File, next: Omit<Waiting, "file"> | null): void =>
    setWaiting((all) => all.flatMap((each) => (each.file !== file ? [each] : next ? [{ file, ...next }] : [])));

  async function send(file: File, answers: Answers, open: boolean): Promise<void> {
    setWaiting((all) => all.map((each) => (each.file === file ? { ...each, busy: true } : each)));
    try {
      const { id } = await upload(file, answers);
      settle(file, null);
      if (open && picker.current) navigate(`/runs/${id}`);
      else onImported();
    } catch (error) {
      const { field, choices } = error instanceof InputError ? error.details : {};
      settle(file, { refusal: messageOf(error), asks: field === "column" || field === "rateHz", choices });
    }
  }

  async function take(files: File[]): Promise<void> {
    setWaiting((all) => [...all, ...files.map((file) => ({ file, asks: askFirst, busy: !askFirst }))]);
    if (!askFirst) for (const file of files) await send(file, {}, files.length + waiting.length === 1);
  }
  const dragging = useDroppedFiles(take);

  return (
    <>
      <div class="page-head">
        <h1>Runs</h1>
        <div class="row">
          <Checkbox label="Let me choose the column, unit and rate" value={askFirst} onChange={setAskFirst} />
          <Button kind="primary" onClick={() => picker.current?.click()}>
            Import files…
          </Button>
          <span class="soft">or drop them here</span>
          <input
            ref={picker}
            type="file"
            multiple
            hidden
            onChange={({ currentTarget }) => {
              take([...(currentTarget.files ?? [])]);
              currentTarget.value = "";
            }}
          />
        </div>
      </div>
      {dragging && <div class="drop-target">Drop to import</div>}
      {waiting.map((each) => (
        <WaitingFile
          key={each.file}
          {...each}
          onSend={(answers) => send(each.file, answers, waiting.length === 1)}
          onDismiss={() => settle(each.file, null)}
        />
      ))}
    </>
  );
}

function upload(file: File, answers: Answers): Promise<{ id: string }> {
  if (file.size > MOST_BYTES) throw new Error("The limit for a file is 512 MiB. Split it into shorter files.");
  const form = new FormData();
  form.append("file", file);
  const given = Object.entries(answers).filter(([, value]) => value !== undefined && value !== "");
  return api("POST", `/runs?${new URLSearchParams(given)}`, form);
}

interface WaitingFileProps extends Waiting {
  onSend: (answers: Answers) => unknown;
  onDismiss: () => void;
}

function WaitingFile({ file, busy, refusal, asks, choices, onSend, onDismiss }: WaitingFileProps): VNode {
  const [answers, setAnswers] = useState<Answers>({});
  if (busy) {
    return (
      <Banner tone="info">
        <span role="status">Importing {file.name}…</span> <progress aria-label={`Importing ${file.name}`} />
      </Banner>
    );
  }
  const message = refusal?.replace(`${file.name}: `, "");
  return (
    <Card title={file.name} actions={<Button onClick={onDismiss}>{asks ? "Leave it out" : "Dismiss"}</Button>}>
      {message && (
        <Banner tone={asks ? "warning" : "danger"}>
          <span>{message}</span>
        </Banner>
      )}
      {asks && (
        <div class="row bottom">
          {choices ? (
            <SelectField
              label="Torque column"
              value={answers.column}
              options={[
                { value: undefined, label: "Choose one…" },
                ...choices.map((value) => ({ value, label: value })),
              ]}
              onChange={(column) => setAnswers({ ...answers, column })}
            />
          ) : (
            <TextField
              label="Torque column"
              placeholder="name or number"
              live
              value={answers.column ?? ""}
              onChange={(column) => setAnswers({ ...answers, column })}
            />
          )}
          <SelectField
            label="Its unit"
            value={answers.unit}
            options={[
              { value: undefined, label: "As the file says" },
              ...unitSymbols("torque").map((value) => ({ value, label: value })),
            ]}
            onChange={(unit) => setAnswers({ ...answers, unit })}
          />
          <NumberField
            label="Sample rate"
            unit="Hz"
            placeholder="if there is no time"
            live
            value={answers.rateHz}
            onChange={(rateHz) => setAnswers({ ...answers, rateHz })}
          />
          <Button kind="primary" onClick={() => onSend(answers)}>
            Import
          </Button>
        </div>
      )}
    </Card>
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
