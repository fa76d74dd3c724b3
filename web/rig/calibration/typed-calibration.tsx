import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { parseTyped } from "../../../analysis/quantities/numbers.ts";
import { LOAD_UNITS } from "../../../analysis/quantities/units.ts";
import type { Calibration } from "../../../analysis/signal/calibration.ts";
import { msg, numeral, type Words } from "../../../analysis/wording/message.ts";
import { say } from "../../client/language.ts";
import { Button } from "../../components/button.tsx";
import { TextField } from "../../components/fields.tsx";
import { GivesField } from "../../components/gauge-fields.tsx";
import { putInForce, usualLoad } from "./draft.ts";

/** The fields hold text, so that a half-typed number can never be applied as the last whole one. */
export function TypedCalibration({ from, onClose }: { from: Calibration | null; onClose: () => void }): VNode {
  const [texts, setTexts] = useState({
    scale: say(numeral(from?.scale.toPrecision(6) ?? "1")),
    offset: say(numeral(from?.offset.toPrecision(6) ?? "0")),
  });
  const [gives, setGives] = useState(usualLoad);
  const [scale, offset] = [texts.scale, texts.offset].map(parseTyped);
  const field = (key: keyof typeof texts, label: Words, error: Words | undefined): VNode => {
    const onChange = (text: string): void => setTexts({ ...texts, [key]: text });
    return <TextField numeric live unit={LOAD_UNITS[gives]} value={texts[key]} {...{ label, error, onChange }} />;
  };
  const use = (): unknown => putInForce({ gives, scale: Number(scale), offset: Number(offset) }).then(onClose);
  return (
    <>
      <div class="fields">
        <GivesField value={gives} onChange={setGives} />
        {field("scale", msg`Scale, per unit read`, scale ? undefined : msg`Give a number other than zero.`)}
        {field("offset", msg`Offset`, offset === undefined ? msg`Give a number.` : undefined)}
      </div>
      <div class="row">
        <Button kind="primary" disabled={!scale || offset === undefined} onClick={use}>{msg`Use this line`}</Button>
        <Button kind="quiet" onClick={onClose}>{msg`Cancel`}</Button>
      </div>
    </>
  );
}
