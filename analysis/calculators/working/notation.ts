import { joined, msg, numeral, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";

/** What other languages spell in their own way. Grades and machines are Cyrillic in the sources. */
// biome-ignore format: a table
const SPELLINGS: Words[] = [
  msg`,  @@ between numbers`, msg`tan`, msg`cot`, msg`asin`,
  msg`K_class`, msg`K_coat`, msg`K_crust`, msg`K_heavy`, msg`K_hold`, msg`K_point`, msg`K_rest`, msg`K_service`, msg`K_tool`,
  msg`P_cr`, msg`R_mean`, msg`T_shift`, msg`t_change`, msg`exit @@ symbol`, msg`overrun @@ symbol`, msg`passes @@ symbol`,
  msg`from @@ symbol`, msg`to @@ symbol`, msg`largest @@ symbol`, msg`smallest @@ symbol`, msg`index @@ symbol`, msg`tools @@ symbol`, msg`lives @@ symbol`,
  msg`R2M5`, msg`11R3M3F2`, msg`R6M3`, msg`R6M5`, msg`R6M5K5`, msg`R9M4K8`, msg`T15K6`, msg`T14K8`, msg`T5K10`, msg`VK6`, msg`VK6M`, msg`VK6-OM`, msg`VK8`,
  msg`AK4`, msg`AK6`, msg`AK8`, msg`AL2`, msg`AL4`, msg`AL5`, msg`AL8`, msg`AL9`, msg`AL19`, msg`D1`, msg`D16`, msg`D20`, msg`V93`, msg`V95`,
  msg`ML5`, msg`MA2`, msg`MA14`, msg`AMts`, msg`AMg`, msg`AMg6`, msg`BrAZhN10-4-4`, msg`2N118`, msg`2N125`, msg`2N135`, msg`2N150`, msg`2G175`,
  msg`16B16T1`, msg`16K20F3`, msg`16K20T1`, msg`16K20F3S32`, msg`1713F3`, msg`16K30F305`, msg`1740F3`, msg`1B732F3`, msg`RT755F301`,
];
const SPELLED = new Map(SPELLINGS.map((each) => [english(each), each]));

/** A formula, a list of numbers or a designation as the language writes it, decimal marks included. */
export function notation(text: Words): Words {
  if (typeof text !== "string") return text;
  const pieces = text.split(/(\d+\.\d+|\w+(?:-\w+)*|, )/);
  return joined(
    pieces.map((piece) => SPELLED.get(piece) ?? numeral(piece)),
    "",
  );
}

/** As the choices of an input. */
export function designations<Id extends string>(ids: readonly Id[]): Record<Id, Words> {
  return Object.fromEntries(ids.map((id) => [id, notation(id)])) as Record<Id, Words>;
}
