import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { operationFor, relevantConditions } from "../../../analysis/cut/operations/operations.ts";
import { threadOrNull } from "../../../analysis/die/thread.ts";
import { nameKey } from "../../../analysis/tool/geometry.ts";
import { localDay, msg, type Words } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import { language, say } from "../../client/language.ts";
import { navigate, route, setInAddress } from "../../client/router.ts";
import { Button } from "../../components/button.tsx";
import { type Bound, SelectField, TextField } from "../../components/fields.tsx";
import type { ListedCut } from "./listed-cuts.ts";
import { searched } from "./search.ts";

interface Facet {
  /** Its name in the address. */
  key: string;
  label: Words;
  values: (item: ListedCut) => (Words | undefined)[];
}

/** The address holds a choice in English, so that a link means the same in any language. */
const choiceKey = (value: Words): string => nameKey(english(value));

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

function facetValues({ values }: Facet, item: ListedCut): Words[] {
  const stated = values(item).flatMap((value) => value || []);
  return stated.length > 0 ? stated : [msg`(none)`];
}

/** The items that the address's search, choices and dates leave. */
export function filtered(items: ListedCut[], address: URLSearchParams): ListedCut[] {
  const [from, to] = [address.get("from"), address.get("to")];
  const chosen = FACETS.filter(({ key }) => address.has(key));
  return searched(address.get("search") ?? "", items).filter((item) => {
    const day = from || to ? english(localDay(item.run.startedAt)) : "";
    const has = (facet: Facet): boolean =>
      facetValues(facet, item).some((value) => choiceKey(value) === choiceKey(address.get(facet.key) ?? ""));
    return (!from || day >= from) && (!to || day <= to) && chosen.every(has);
  });
}

function boundToAddress(key: string): Bound<string> {
  return { value: route.value.searchParams.get(key) ?? "", onChange: (text) => setInAddress(key, text) };
}

/** A choice for each thing in which the runs differ, and the dates. */
export function Filters({ items }: { items: ListedCut[] }): VNode {
  const address = route.value.searchParams;
  const byKeyIn = (facet: Facet) =>
    new Map(items.flatMap((item) => facetValues(facet, item)).map((value) => [choiceKey(value), value]));
  const found = useMemo(() => FACETS.map(byKeyIn), [items]);
  const isFiltered = ["search", "from", "to", ...FACETS.map(({ key }) => key)].some((key) => address.has(key));
  return (
    <div class="row bottom run-filters">
      {FACETS.map(({ key, label }, index) => {
        const chosen = address.get(key);
        const byKey = new Map([...(chosen ? [[choiceKey(chosen), chosen] as const] : []), ...found[index]]);
        if (byKey.size < 2 && !chosen) return null;
        const options = [...byKey]
          .map(([value, label]) => ({ value, label: say(label) }))
          .sort((a, b) => a.label.localeCompare(b.label, language.code, { numeric: true }));
        return (
          <SelectField
            key={key}
            label={label}
            value={choiceKey(chosen ?? "")}
            options={[{ value: "", label: msg`All` }, ...options]}
            onChange={(value) => setInAddress(key, english(byKey.get(value) ?? ""))}
          />
        );
      })}
      {Object.entries({ from: msg`From`, to: msg`Until` }).map(([key, label]) => (
        <TextField key={key} type="date" label={label} {...boundToAddress(key)} />
      ))}
      {isFiltered && (
        <Button kind="quiet" onClick={() => navigate("/runs", { replace: true })}>{msg`Clear filters`}</Button>
      )}
    </div>
  );
}

export function SearchField({ placeholder }: { placeholder: Words }): VNode {
  return <TextField label={msg`Search`} hideLabel live placeholder={placeholder} {...boundToAddress("search")} />;
}
