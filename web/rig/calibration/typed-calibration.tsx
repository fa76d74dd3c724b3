import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import type { Calibration } from "../../../analysis/signal/calibration.ts";
import { Button } from "../../components/button.tsx";
import { TextField } from "../../components/fields.tsx";
import { GivesField } from "../../components/gauge-fields.tsx";
import { putInForce, usualLoad } from "./draft.ts";

/** The fields hold text, so that a half-typed number can never be applied as the last whole one. */
export function TypedCalibration({ from, onClose }: { from: Calibration | null; onClose: () => void }): VNode {
  const [scaleText, setScaleText] = useState(from?.scale.toPrecision(6) ?? "1");
  const [offsetText, setOffsetText] = useState(from?.offset.toPrecision(6) ?? "0");
  const [gives, setGives] = useState(usualLoad);
  const [scale, offset] = [scaleText, offsetText].map(parseTyped);
  return (
    <>
      <div class="fields">
        <GivesField value={gives} onChange={setGives} />
        <TextField
          label="Scale, per unit read"
          unit={LOAD_UNITS[gives]}
          numeric
          live
          value={scaleText}
          onChange={setScaleText}
          error={scale ? undefined : "Give a number other than zero."}
        />
        <TextField
          label="Offset"
          unit={LOAD_UNITS[gives]}
          numeric
          live
          value={offsetText}
          onChange={setOffsetText}
          error={offset === undefined ? "Give a number." : undefined}
        />
      </div>
      <div class="row">
        <Button
          kind="primary"
          disabled={!scale || offset === undefined}
          onClick={() => putInForce({ gives, scale: Number(scale), offset: Number(offset) }).then(onClose)}
        >
          Use this line
        </Button>
        <Button kind="quiet" onClick={onClose}>
          Cancel
        </Button>
      </div>
    </>
  );
}
