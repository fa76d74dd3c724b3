import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Material, MaterialData } from "../../analysis/die/materials.ts";
import { EXAMPLE_CONDITIONS } from "../../analysis/quantities/conditions.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { api } from "../client/api.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { FoldedCard } from "../components/card.tsx";
import { NumberField, TextField } from "../components/fields.tsx";
import { asTyped, queryOf } from "../die/typed-die.ts";

/** A string is the reason why this fit cannot be saved. */
export function SaveModel({
  material,
  conditions,
}: {
  material: MaterialData | string;
  conditions: Conditions;
}): VNode {
  const [typed, setTyped] = useState<Partial<Pick<MaterialData, "name" | "kM">>>({});
  const [saved, setSaved] = useState<Material>();
  if (typeof material === "string") {
    return (
      <FoldedCard title="Predict other dies with this fit">
        <Banner tone="info">{material}</Banner>
      </FoldedCard>
    );
  }
  const { thread, lands, chamferDeg, rakeDeg } = { ...EXAMPLE_CONDITIONS, ...conditions };
  const body = { ...material, ...typed };
  return (
    <FoldedCard title="Predict other dies with this fit">
      <p class="paragraph">
        The equation joins the material library as it is now. The Die page, the Bench's predicted curve and the
        simulator use it wherever you choose that material.
      </p>
      <div class="row bottom">
        <TextField label="Material's name" live value={body.name} onChange={(name) => setTyped({ ...typed, name })} />
        <NumberField label="K_M = M_total / M_cut" live value={body.kM} onChange={(kM) => setTyped({ ...typed, kM })} />
        <Button onClick={async () => setSaved(await api("POST", "/materials", body))}>
          Save as the Die page's model
        </Button>
      </div>
      {saved && (
        <Banner tone="info">
          <span role="status">
            Saved as the material <code>{saved.id}</code>.{" "}
            <a href={`/die${queryOf(asTyped({ thread, lands, chamferDeg, rakeDeg, material: saved.id }))}`}>
              Open it on the Die page
            </a>
          </span>
        </Banner>
      )}
    </FoldedCard>
  );
}
