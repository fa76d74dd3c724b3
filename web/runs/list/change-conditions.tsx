import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { conditionValue } from "../../../analysis/display/tool/name-conditions.ts";
import { type ConditionsChange, changedConditions } from "../../../analysis/quantities/conditions.ts";
import { messageOf } from "../../../analysis/quantities/input-error.ts";
import { CONDITION_IDS, type ConditionId, quantity } from "../../../analysis/quantities/quantity.ts";
import { counted, joined, listed, msg, type Words } from "../../../analysis/wording/message.ts";
import type { ChangedRuns } from "../../../server/search/change-runs.ts";
import type { ListedRun } from "../../../server/search/run-list.ts";
import { api, noteChange } from "../../client/api.ts";
import { whenSaved } from "../../client/saving.ts";
import { Banner } from "../../components/banner.tsx";
import { Button } from "../../components/button.tsx";
import { ConditionsForm } from "../../components/conditions-form.tsx";
import { Dialog } from "../../components/dialog.tsx";
import { SelectField, useValues } from "../../components/fields.tsx";
import { showToast } from "../../components/toasts.tsx";

/** One form for many runs. It shows what they share, and changes only what is typed. */
export function ChangeConditions({ runs, onClose }: { runs: ListedRun[]; onClose: () => void }): VNode {
  const [change, addChange] = useValues<ConditionsChange>({});
  const [refusal, setRefusal] = useState<Words>();
  const differing = CONDITION_IDS.filter((id) =>
    runs.some(({ conditions }) => conditions[id] !== runs[0].conditions[id]),
  );
  const shared = changedConditions(runs[0].conditions, Object.fromEntries(differing.map((id) => [id, null])));
  const typed = Object.keys(change) as ConditionId[];
  // Such a field starts empty, so it cannot be cleared by emptying it.
  const clearable = differing.filter((id) => id !== "operation" && change[id] !== null);
  const filled = runs.flatMap(({ places }) => places.filter(({ state }) => state === "fills"));
  const experiments = [...new Set(filled.map(({ name }) => name))].map((name) => msg`"${name}"`);

  async function apply(): Promise<void> {
    try {
      await whenSaved();
      if (typed.length === 0) return setRefusal(msg`Type the new value of a condition first.`);
      const body = { runs: runs.map(({ id }) => id), conditions: change };
      const { changed, failed } = await api<ChangedRuns>("PATCH", "/runs", body);
      const undo = async (): Promise<void> => {
        for (const { id, undo: conditions } of changed) await api("PATCH", `/runs/${id}`, { conditions });
        noteChange();
      };
      noteChange();
      if (changed.length > 0) showToast({ text: msg`Changed ${counted(changed.length, "run")}.`, undo });
      if (failed.length === 0) onClose();
      else setRefusal(msg`${counted(failed.length, "run")} could not be changed. ${failed[0].error}`);
    } catch (error) {
      setRefusal(messageOf(error));
    }
  }
  const describe = (id: ConditionId): Words => msg`${quantity(id).label}: ${conditionValue(id, change[id])}`;
  const notes = [
    msg`Only what you type is changed, and each run's history keeps its old value.`,
    differing.length > 0 && msg`Fields in which the runs differ start empty.`,
    experiments.length > 0 && msg`Their results fill rows of ${listed(experiments)}, which will follow.`,
  ];
  const action = <Button kind="primary" onClick={apply}>{msg`Change ${counted(runs.length, "run")}`}</Button>;
  return (
    <Dialog title={msg`Change conditions`} actions={action} onClose={onClose}>
      <ConditionsForm conditions={changedConditions(shared, change)} onChange={addChange} />
      {clearable.length > 0 && (
        <SelectField
          label={msg`Clear a condition in all of them`}
          options={clearable.map((id) => ({ value: id, label: quantity(id).label }))}
          unlisted={msg`Choose one…`}
          onChange={(id) => addChange({ [id]: null })}
        />
      )}
      <p class="soft">{joined(notes)}</p>
      <p class="to-change" role="status">
        {joined(typed.map(describe), "; ")}
      </p>
      {refusal && <Banner tone="danger">{refusal}</Banner>}
    </Dialog>
  );
}
