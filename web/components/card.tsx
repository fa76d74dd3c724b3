import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { unitText } from "../../analysis/quantities/wording.ts";
import type { Words } from "../../analysis/wording/message.ts";
import { Symbols } from "./symbols.tsx";

interface CardProps {
  title?: Words;
  /** Shown at the right of the title. */
  actions?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, actions, class: extra = "", children }: CardProps): VNode {
  return (
    <section class={`card ${extra}`}>
      {title && (
        <header>
          <h2>
            <Symbols text={title} />
          </h2>
          {actions && <div class="row">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

type FoldedCardProps = Required<Pick<CardProps, "title" | "children">> & { open?: boolean };

/** A card that shows only its title until it is opened. What it holds is not made before that. */
export function FoldedCard({ title, open, children }: FoldedCardProps): VNode {
  const [isOpenAtFirst] = useState(open);
  const [wasOpened, setWasOpened] = useState(open);
  return (
    <details class="card folded" open={isOpenAtFirst} onToggle={() => setWasOpened(true)}>
      <summary>
        <h2>
          <Symbols text={title} />
        </h2>
      </summary>
      {wasOpened && <div class="stack folded-body">{children}</div>}
    </details>
  );
}

/** A result in large digits. Several go in a `.stats`. */
export function Stat({ label, value, unit }: { label: Words; value: Words; unit?: Words }): VNode {
  return (
    <div class="stat">
      <span class="fine">
        <Symbols text={label} />
      </span>
      <strong>
        {value}
        {unit === "°" ? unit : unit && <small> {unitText(unit)}</small>}
      </strong>
    </div>
  );
}
