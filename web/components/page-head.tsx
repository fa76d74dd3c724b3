import type { ComponentChildren, VNode } from "preact";
import type { Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { SimulatedBadge } from "./banner.tsx";

interface PageHeadProps {
  /** The page that this one lies under. */
  under?: [title: Words, href: string];
  title: Words;
  simulated?: boolean;
  badges?: ComponentChildren;
  class?: string;
  /** The page's actions, at the right. */
  children?: ComponentChildren;
}

export function PageHead({ under, title, simulated, badges, class: extra = "", children }: PageHeadProps): VNode {
  return (
    <div class={`page-head ${extra}`}>
      <div class="row">
        <h1>
          {under && <a href={under[1]}>{under[0]}</a>}
          {under && " / "}
          {title}
        </h1>
        {simulated && <SimulatedBadge />}
        {badges}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

interface TabsProps {
  label: Words;
  tabs: { title: Words; path: string }[];
  /** The path of the one on show. */
  current: string;
  /** What each link takes along. */
  query?: string;
}

export function Tabs({ label, tabs, current, query = "" }: TabsProps): VNode {
  return (
    <nav class="tabs" aria-label={say(label)}>
      {tabs.map(({ title, path }) => (
        <a key={path} href={path + query} aria-current={path === current ? "page" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}
