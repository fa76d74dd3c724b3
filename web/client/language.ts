import { type ComponentChildren, Fragment, options, type VNode } from "preact";
import { ENGLISH, type LanguageCode, loadLanguage, preferredLanguage } from "../../analysis/wording/languages.ts";
import { isMessage, type Words } from "../../analysis/wording/message.ts";
import { piecesOf, word } from "../../analysis/wording/word.ts";

const KEY = "dietorque.language";

/** The page's. It is settled before anything is drawn, and stays until the page is loaded again. */
export let language = ENGLISH;

export async function settleLanguage(): Promise<void> {
  const code = preferredLanguage([localStorage.getItem(KEY) ?? "", ...navigator.languages]);
  language = await loadLanguage(code).catch(() => ENGLISH);
  document.documentElement.lang = language.code;
}

export function chooseLanguage(code: LanguageCode): void {
  localStorage.setItem(KEY, code);
  location.reload();
}

/** For an attribute, or wherever else a string is needed. A message among an element's children is worded unasked. */
export const say = (words: Words): string => word(words, language);

function wordedChildren(children: unknown): ComponentChildren {
  if (Array.isArray(children)) return children.map(wordedChildren);
  return (isMessage(children) ? piecesOf(children, language) : children) as ComponentChildren;
}

const earlier = options.vnode;
options.vnode = (vnode: VNode<{ children?: unknown }>): void => {
  const { type, props } = vnode;
  if ((typeof type === "string" || type === Fragment) && props.children)
    props.children = wordedChildren(props.children);
  earlier?.(vnode);
};
