import type { ComponentChildren, VNode } from "preact";
import type { Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { SimulatedBadge } from "./banner.tsx";

interface PageHeadProps {
  /** The page that this one lies under. */
  under: [title: Words, href: string];
  title: Words;
  simulated?: boolean;
  /** The page's actions, at the right. */
  children?: ComponentChildren;
}

export function PageHead({ under: [parent, href], title, simulated, children }: PageHeadProps): VNode {
  return (
    <div class="page-head">
      <div class="row">
        <h1>
          <a href={href}>{parent}</a> / {title}
        </h1>
        {simulated && <SimulatedBadge />}
      </div>
      <div class="row">{children}</div>
    </div>
  );
}

interface TabsProps {
  label: Words;
  tabs: { title: Words; href: string; current: boolean }[];
}

export function Tabs({ label, tabs }: TabsProps): VNode {
  return (
    <nav class="tabs" aria-label={say(label)}>
      {tabs.map(({ title, href, current }) => (
        <a key={say(title)} href={href} aria-current={current ? "page" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}
