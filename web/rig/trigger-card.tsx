import type { VNode } from "preact";
import type { TriggerSettings } from "../../analysis/signal/trigger.ts";
import { commandBench } from "../client/live.ts";
import { Card } from "../components/card.tsx";
import { NumberField } from "../components/fields.tsx";
import { positive } from "../components/positive.ts";

const change = (trigger: Partial<TriggerSettings>): Promise<void> => commandBench("PATCH", "/rig", { trigger });

export function TriggerCard({ trigger, unit }: { trigger: TriggerSettings; unit: string | null }): VNode {
  return (
    <Card title="Trigger">
      <p class="soft">
        Once armed, the Bench records each cut by itself, in either direction. It stops when the load has stayed under
        half the threshold. Unscrewing the die from a recorded thread starts no run.
      </p>
      <div class="fields">
        <NumberField
          label="Threshold"
          unit={unit ?? "raw"}
          value={trigger.threshold}
          onChange={(value) => change({ threshold: positive(value) })}
        />
        <NumberField
          label="Keep before it"
          unit="s"
          value={trigger.preTriggerS}
          onChange={(value) => change({ preTriggerS: value ?? 0 })}
        />
        <NumberField
          label="Stop when quiet for"
          unit="s"
          value={trigger.quietS}
          onChange={(value) => change({ quietS: positive(value) })}
        />
      </div>
    </Card>
  );
}
