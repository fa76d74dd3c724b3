import type { VNode } from "preact";
import type { Search } from "../../analysis/die/search.ts";
import { searchSections } from "../../analysis/display/die/search-sections.ts";
import { Banner } from "../components/banner.tsx";
import { Sections } from "../components/blocks.tsx";
import type { FormProps } from "../components/inputs-form.tsx";
import { asTyped, queryOf } from "./typed-die.ts";

export function SearchView({ search, typed }: Pick<FormProps, "typed"> & { search: Search }): VNode {
  // A given k_c belongs to one die, so each link takes the value that was carried to its own.
  const sections = searchSections(search, ({ lands, chamferDeg, rakeDeg, kc }) => {
    const die = { lands, chamferDeg, rakeDeg, ...(typed.kc && { kc: kc.toFixed(1) }) };
    return `/die${queryOf({ ...typed, ...asTyped(die) })}`;
  });
  return (
    <>
      {search.warnings.map(({ text }) => (
        <Banner key={text}>{text}</Banner>
      ))}
      <Sections sections={sections} />
    </>
  );
}
