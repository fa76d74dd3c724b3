import { english } from "../../analysis/wording/word.ts";

/** What some notices say, in English. */
export const textsOf = (notices) => notices.map(({ text }) => english(text));
