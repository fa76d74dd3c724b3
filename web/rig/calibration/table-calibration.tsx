import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import type { TableChoices } from "../../../analysis/calibration/table-columns.ts";
import { restsOnAssumedUnit } from "../../../analysis/calibration/weighing-from-table.ts";
import { calibrationSections } from "../../../analysis/display/calibration/sections.ts";
import { unitSymbols } from "../../../analysis/quantities/units.ts";
import type { WeighingPreview } from "../../../server/calibration/preview-weighing.ts";
import type { FileChoices } from "../../../server/recipes/preview.ts";
import { upload } from "../../client/api.ts";
import { Banner } from "../../components/banner.tsx";
import { Sections } from "../../components/blocks.tsx";
import { Button, FileButton } from "../../components/button.tsx";
import { Card } from "../../components/card.tsx";
import { boundTo, NumberField, TextField, useTyped } from "../../components/fields.tsx";
import { GivesField } from "../../components/gauge-fields.tsx";
import { PageHead } from "../../components/page-head.tsx";
import { FileChoice, RecipeFields } from "../../components/recipe/recipe-fields.tsx";
import { usePreviews } from "../../components/recipe/use-preview.ts";
import { draft, usualLoad } from "./draft.ts";
import { saveWeighing } from "./saved-calibration.tsx";
import { CertificateFields } from "./weighing-form.tsx";
import "./table-calibration.css";
import { unitText } from "../../../analysis/quantities/wording.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";

type WeighingChoices = Pick<TableChoices, "table" | "reading" | "load" | "unit" | "armMm" | "gives"> & FileChoices;

const SYMBOLS = [...unitSymbols("mass"), ...unitSymbols("force"), ...unitSymbols("torque")];
const LOAD_CHOICES = Object.fromEntries(SYMBOLS.map((symbol) => [symbol, unitText(symbol)]));
const EXAMPLE = "mass_kg  reading\n0        0.010\n1        0.410\n2        0.811";
const TYPED = say(msg`The typed table`);

/** A calibration from a table of loads and readings: typed, pasted from a spreadsheet, or in a file. */
export function TableCalibration(): VNode {
  const cells = useTyped();
  const text = cells.value;
  const [opened, setOpened] = useState<File>();
  const [choices, setChoices] = useState<WeighingChoices>({ gives: usualLoad() });
  const choose = (change: WeighingChoices): void => setChoices({ ...choices, ...change });
  const bound = boundTo(choices, choose);
  const file = useMemo(() => opened ?? (text.trim() ? new File([text, "\n"], TYPED) : undefined), [opened, text]);
  const previews = usePreviews<WeighingPreview>("/calibrations/preview", file ? [file] : [], () => choices);
  const preview = previews.latest(file);
  const { outcome, columns = [] } = preview ?? {};
  const weighing = outcome?.kind === "understood" ? outcome : undefined;
  const refusal = outcome?.kind === "refused" ? outcome : undefined;
  const sections = useMemo(() => {
    const fit = weighing && fitCalibration(weighing.points, weighing.gives);
    return fit && calibrationSections({ ...fit, warnings: [...weighing.warnings, ...fit.warnings] });
  }, [weighing]);
  // The tables are listed only by the question, and must stay on offer once it is answered.
  const tables = useRef<string[]>([]);
  if (refusal?.field === "table") tables.current = refusal.choices ?? [];

  const roles = [
    { label: msg`Load`, names: weighing?.columns.loads ?? [], choose: (load: string) => choose({ load }) },
    { label: msg`Reading`, names: weighing?.columns.readings ?? [], choose: (reading: string) => choose({ reading }) },
  ];
  const isReady = weighing && previews.current(file) && !restsOnAssumedUnit(weighing.warnings);

  function open(next: File | undefined): void {
    setOpened(next);
    setChoices({ armMm: choices.armMm, gives: choices.gives });
  }

  async function save(): Promise<void> {
    if (!weighing) return;
    const { points, gives, armMm, simulated, chosen } = weighing;
    if (opened) await upload("/calibrations/preview", opened, { ...choices, remember: true });
    const { instrument, operator } = draft.value;
    const [source, notes] = [opened?.name ?? say(msg`a typed table`), say(chosen).slice(0, 2000)];
    await saveWeighing({ points, gives, armMm, simulated, source, notes, instrument, operator });
  }

  const repeats = refusal?.field === "reading" && refusal.choices ? [refusal.choices.join(",")] : [];
  return (
    <>
      <PageHead under={[msg`Rig`, "/rig"]} title={msg`Calibrate from a table`} simulated={weighing?.simulated}>
        <Button kind="primary" edits disabled={!isReady} onClick={save}>
          {weighing?.simulated ? msg`Save` : msg`Save and use`}
        </Button>
      </PageHead>
      <div class="split">
        <Card class="table-calibration">
          {opened ? (
            <div class="row">
              <b>{opened.name}</b>
              <Button kind="quiet" onClick={() => open(undefined)}>{msg`Type a table instead`}</Button>
            </div>
          ) : (
            <TextField label={msg`Loads and readings, typed or pasted`} multiline placeholder={EXAMPLE} {...cells} />
          )}
          <div>
            <FileButton label={msg`A table of loads and readings`} onPick={open}>{msg`Open a file…`}</FileButton>
          </div>
          <div class="fields">
            <GivesField value={choices.gives ?? "torque"} onChange={(gives) => choose({ gives, armMm: undefined })} />
            {choices.gives !== "force" && (
              <NumberField
                label={msg`Arm`}
                unit="mm"
                placeholder={msg`for masses`}
                live
                value={choices.armMm}
                onChange={(armMm) => choose({ armMm: armMm || undefined })}
              />
            )}
            <FileChoice label={msg`Load's column`} values={columns} {...bound("load")} />
            <FileChoice label={msg`Load's unit`} values={LOAD_CHOICES} {...bound("unit")} />
            <FileChoice label={msg`Reading's column`} values={[...columns, ...repeats]} {...bound("reading")} />
            {(refusal?.field === "table" || choices.table) && (
              <FileChoice label={msg`Which table`} values={tables.current} {...bound("table")} />
            )}
            <CertificateFields />
          </div>
        </Card>
        <div class="stack">
          {!outcome && (
            <Card>
              <p class="empty">{msg`Give a row for each load: its mass, force or torque, and what the rig read. Repeats, or loading and unloading, may stand side by side.`}</p>
            </Card>
          )}
          {refusal && (
            <Banner>
              <span>
                {refusal.field === "arm"
                  ? msg`These loads need the length of the arm that they acted on. Give it in mm.`
                  : refusal.text}
              </span>
            </Banner>
          )}
          {preview && (opened || refusal) && (
            <Card>
              <RecipeFields preview={preview} choices={choices} roles={roles} onChange={choose} />
            </Card>
          )}
          {weighing && <p class="soft">{weighing.chosen}</p>}
          {sections && <Sections sections={sections} />}
        </div>
      </div>
    </>
  );
}
