import type { ComponentChildren, VNode } from "preact";
import { isMessage, msg, type Words } from "../../analysis/wording/message.ts";
import { Symbols } from "./symbols.tsx";

interface BannerProps {
  tone?: "info" | "warning" | "danger";
  children: ComponentChildren;
}

export function Banner({ tone = "warning", children }: BannerProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "danger" ? "alert" : undefined}>
      <div>{typeof children === "string" || isMessage(children) ? <Symbols text={children} /> : children}</div>
    </div>
  );
}

/** What stands in for something not loaded yet: progress, or the reason it will not come. */
export function Loading({ error, label = msg`Loading @@ a page` }: { error?: Words; label?: Words }): VNode {
  if (error) return <Banner tone="danger">{error}</Banner>;
  return (
    <p class="empty" role="status">
      {label}…
    </p>
  );
}

export function SimulatedBadge(): VNode {
  return <span class="badge warning">{msg`Simulated`}</span>;
}

type DamagedFilesProps = { damaged?: { id: string; error: Words }[]; remedy?: (id: string) => ComponentChildren };

/** The files that a list could not read, each with its `remedy`. */
export function DamagedFiles({ damaged = [], remedy }: DamagedFilesProps): VNode[] {
  return damaged.map(({ id, error }) => (
    <Banner key={id} tone="danger">
      <div class="row">
        <span>{error}</span>
        {remedy?.(id)}
      </div>
    </Banner>
  ));
}
