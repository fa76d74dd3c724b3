import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Chart, WordedChart } from "../../analysis/display/chart.ts";
import { chartCsv } from "../../analysis/display/chart-numbers.ts";
import { type Canvas, drawChart, type Picture, PT_PER_PX } from "../../analysis/display/draw-chart.ts";
import { GREY, LIGHT } from "../../analysis/display/palette.ts";
import { fileNameFor } from "../../analysis/quantities/file-name.ts";
import { saveFile } from "../client/api.ts";
import { changeSignal } from "../client/kept.ts";
import { Button, Segments } from "./button.tsx";
import { Dialog } from "./dialog.tsx";
import { boundTo, optionsOf, SelectField, TextField } from "./fields.tsx";
import { CsvChoice, PaperLanguageField, paperLanguage } from "./report-buttons.tsx";
import "./save-figure.css";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { worded } from "../../analysis/wording/word.ts";

const WIDTHS = optionsOf<number>([85, msg`A column, 85 mm`], [170, msg`A page, 170 mm`]);
const PALETTES = optionsOf([LIGHT, msg`Colour`], [GREY, msg`Black and white`]);
/** The figures of one paper should match, so the next figure starts from the last choice. */
const look = signal({ widthMm: WIDTHS[0].value, palette: LIGHT });

export interface SaveFigureProps {
  /** Called when the button is pressed, so that it can give what is on the screen then. */
  chart: () => Chart;
  /** For a picture that is more than its chart of numbers. */
  draw?: (canvas: Canvas) => Picture;
}

/** A button that opens a chart as it would print, to be saved as SVG, PNG or its numbers. */
export function SaveFigure({ chart: makeChart, draw }: SaveFigureProps): VNode {
  const [source, setSource] = useState<Chart>();
  return (
    <>
      <span class="aside-action">
        <Button kind="quiet" onClick={() => setSource(makeChart())}>{msg`Save figure`}</Button>
      </span>
      {source && <FigureDialog source={source} draw={draw} onClose={() => setSource(undefined)} />}
    </>
  );
}

interface FigureDialogProps extends Pick<SaveFigureProps, "draw"> {
  source: Chart;
  onClose: () => void;
}

function FigureDialog({ source, draw, onClose }: FigureDialogProps): VNode {
  const language = paperLanguage.value;
  const given = useMemo(() => worded(source, language), [language]);
  const [retyped, setRetyped] = useState<WordedChart>();
  useLayoutEffect(() => setRetyped(undefined), [language]);
  const chart = retyped ?? given;
  const bound = boundTo(look.value, (part) => changeSignal(look, part));
  const { widthMm, palette } = look.value;
  const widthPx = (widthMm * 72) / 25.4 / PT_PER_PX;
  const canvas = { widthPx, palette, language, fontFamily: "Arial, Helvetica, sans-serif", forPaper: true };
  const picture = draw ? draw(canvas) : drawChart(chart, canvas);
  const save = (ending: string, content: Blob): Promise<void> =>
    saveFile(`${fileNameFor(chart.title)}.${ending}`, content);
  const csv = (): Blob => new Blob([chartCsv(chart, language)], { type: "text/csv" });
  const buttons = (
    <Segments label={msg`Save as`} showLabel>
      <Button onClick={() => save("svg", new Blob([picture.svg], { type: "image/svg+xml" }))}>SVG</Button>
      <Button onClick={async () => save("png", await pngOf(picture))}>{msg`PNG, 300 dpi`}</Button>
      <Button onClick={() => save("csv", csv())}>{msg`Numbers, CSV`}</Button>
    </Segments>
  );
  return (
    <Dialog title={msg`Save the figure`} actions={buttons} closeLabel={msg`Close`} onClose={onClose}>
      <div class="fields figure-choices">
        <SelectField label={msg`Width`} options={WIDTHS} {...bound("widthMm")} />
        <SelectField label={msg`Colours`} options={PALETTES} {...bound("palette")} />
        <PaperLanguageField label={msg`Figure language`} />
        <CsvChoice />
      </div>
      {!draw && <Lettering given={given} chart={chart} onChange={setRetyped} />}
      <div class="figure-paper" dangerouslySetInnerHTML={{ __html: picture.svg }} />
    </Dialog>
  );
}

/** `given` is the chart as its language words it, and `chart` as it was retyped from there. */
type LetteringProps = Record<"given" | "chart", WordedChart> & { onChange: (to: WordedChart) => void };

function Lettering({ given, chart, onChange }: LetteringProps): VNode {
  const names = given.marks.map(({ name }) => name);
  const legend = [...new Set(names.flatMap((name) => name || []))];
  function axisField(side: "x" | "y", label: Words): VNode {
    const retitle = (typed: string): void => onChange({ ...chart, [side]: { ...chart[side], label: typed } });
    return <TextField live label={label} value={chart[side].label} onChange={retitle} />;
  }
  function legendField(from: string): VNode {
    const rename = (name: string): void =>
      onChange({ ...chart, marks: chart.marks.map((mark, at) => (names[at] === from ? { ...mark, name } : mark)) });
    const value = chart.marks[names.indexOf(from)].name ?? "";
    return <TextField key={from} live label={msg`Legend: ${from}`} value={value} onChange={rename} />;
  }
  return (
    <details>
      <summary>{msg`Retype the axis titles and the legend`}</summary>
      <div class="fields figure-choices">
        {axisField("x", msg`Horizontal axis`)}
        {axisField("y", msg`Vertical axis`)}
        {legend.map(legendField)}
      </div>
    </details>
  );
}

const DOTS_PER_INCH = 300;
/** A PNG's signature and header, after which other chunks may stand. */
const HEADER_BYTES = 33;
/** The chunk pHYs with its checksum: 11,811 dots a metre each way. Without it a word processor takes 96 dpi. */
const RESOLUTION = "000000097048597300002e2300002e230178a53f76";

async function pngOf({ svg, widthPx, heightPx }: Picture): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const [width, height] = [widthPx, heightPx].map((px) => Math.round((px * PT_PER_PX * DOTS_PER_INCH) / 72));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d", { alpha: false })?.drawImage(image, 0, 0, width, height);
  const png = await canvas.convertToBlob({ type: "image/png" });
  const resolution = Uint8Array.from(RESOLUTION.match(/../g) ?? [], (byte) => Number.parseInt(byte, 16));
  return new Blob([png.slice(0, HEADER_BYTES), resolution, png.slice(HEADER_BYTES)], { type: png.type });
}
