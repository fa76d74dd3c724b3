import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { threadOrNull } from "../../../analysis/die/thread.ts";
import { nameKey } from "../../../analysis/tool/geometry.ts";
import { localTime, msg, type Words } from "../../../analysis/wording/message.ts";
import { navigate, route } from "../../client/router.ts";
import { Button } from "../../components/button.tsx";
import { SelectField, TextField } from "../../components/fields.tsx";
import { setInAddress } from "../view-address.ts";
import type { ListedCut } from "./listed-cuts.ts";
import { searched } from "./search.ts";

interface Facet {
  /** Its name in the address. */
  key: string;
  label: Words;
  values: (item: ListedCut) => (string | undefined)[];
}

/** Stands for the items that have no value. */
const NONE = "(none)";

const FACETS: Facet[] = [
  { key: "tool", label: msg`Tool`, values: ({ run }) => [run.conditions.tool] },
  { key: "material", label: msg`Material`, values: ({ run }) => [run.conditions.material] },
  { key: "fluid", label: msg`Fluid`, values: ({ run }) => [run.conditions.fluid] },
  {
    key: "thread",
    label: msg`Thread`,
    values({ run }) {
      const { thread = "" } = relevantConditions(run.conditions);
      return [threadOrNull(thread)?.name ?? thread];
    },
  },
  { key: "operation", label: msg`Operation`, values: ({ run }) => [operationFor(run.conditions).label] },
  { key: "operator", label: msg`Operator`, values: ({ run }) => [run.conditions.operator] },
  { key: "experiment", label: msg`Experiment`, values: ({ places }) => places.map(({ name }) => name) },
  {
    key: "mark",
    label: msg`Marked`,
    values: ({ marks }) => marks.map(({ code, label }) => (code === "gap" ? msg`Gaps` : label)),
  },
];

function valuesOf({ values }: Facet, item: ListedCut): string[] {
  const stated = values(item).flatMap((value) => value || []);
  return stated.length > 0 ? stated : [NONE];
}

/** The items that the address's search, choices and dates leave. */
export function filtered(items: ListedCut[], address: URLSearchParams): ListedCut[] {
  const [from, to] = [address.get("from"), address.get("to")];
  const chosen = FACETS.filter(({ key }) => address.has(key));
  return searched(address.get("search") ?? "", items).filter((item) => {
    const day = from || to ? localTime(item.run.startedAt).slice(0, 10) : "";
    const has = (facet: Facet): boolean =>
      valuesOf(facet, item)
        .map(nameKey)
        .includes(nameKey(address.get(facet.key) ?? ""));
    return (!from || day >= from) && (!to || day <= to) && chosen.every(has);
  });
}

/** A choice for each thing in which the runs differ, and the dates. */
export function Filters({ items }: { items: ListedCut[] }): VNode {
  const address = route.value.searchParams;
  const found = useMemo(() => FACETS.map((facet) => new Set(items.flatMap((item) => valuesOf(facet, item)))), [items]);
  const isFiltered = ["search", "from", "to", ...FACETS.map(({ key }) => key)].some((key) => address.has(key));
  return (
    <div class="row bottom run-filters">
      {FACETS.map(({ key, label }, index) => {
        const chosen = address.get(key);
        const byKey = new Map([...(chosen ? [chosen] : []), ...found[index]].map((value) => [nameKey(value), value]));
        if (byKey.size < 2 && !chosen) return null;
        const options = [...byKey]
          .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
          .map(([value, label]) => ({ value, label }));
        return (
          <SelectField
            key={key}
            label={label}
            value={nameKey(chosen ?? "")}
            options={[{ value: "", label: msg`All` }, ...options]}
            onChange={(value) => setInAddress(key, byKey.get(value) ?? null)}
          />
        );
      })}
      {Object.entries({ from: msg`From`, to: msg`Until` }).map(([key, label]) => (
        <TextField
          key={key}
          type="date"
          label={label}
          value={address.get(key) ?? ""}
          onChange={(day) => setInAddress(key, day)}
        />
      ))}
      {isFiltered && (
        <Button kind="quiet" onClick={() => navigate("/runs", { replace: true })}>{msg`Clear filters`}</Button>
      )}
    </div>
  );
}

export function SearchField({ placeholder }: { placeholder: Words }): VNode {
  const value = route.value.searchParams.get("search") ?? "";
  const search = (text: string): void => setInAddress("search", text);
  return <TextField label={msg`Search`} hideLabel live placeholder={placeholder} value={value} onChange={search} />;
}
