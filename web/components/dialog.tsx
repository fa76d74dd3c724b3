import "./dialog.css";
import { type ComponentChildren, render, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { say } from "../client/language.ts";
import { Button } from "./button.tsx";

interface DialogProps {
  title: Words;
  /** The buttons beside the one that closes it. */
  actions?: ComponentChildren;
  closeLabel?: Words;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, actions, closeLabel = msg`Cancel`, onClose, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current?.showModal(), []);
  return (
    <dialog ref={element} aria-label={say(title)} onClose={onClose}>
      <div class="stack">
        <h2>{title}</h2>
        {children}
        <div class="row">
          {/* Closing it, unlike removing it, gives the focus back to where it was. */}
          <Button onClick={() => element.current?.close()}>{closeLabel}</Button>
          {actions}
        </div>
      </div>
    </dialog>
  );
}

/** Asks, over any page, whether to go on despite these cautions. */
export function confirmed(title: Words, cautions: Words[], answer: Words): Promise<boolean> {
  const holder = document.body.appendChild(document.createElement("div"));
  return new Promise((resolve) => {
    const end = (isConfirmed: boolean) => (): void => {
      render(null, holder);
      holder.remove();
      resolve(isConfirmed);
    };
    const action = (
      <Button kind="danger" onClick={end(true)}>
        {answer}
      </Button>
    );
    render(
      <Dialog title={title} actions={action} onClose={end(false)}>
        {cautions.map((text) => (
          <p key={say(text)}>{text}</p>
        ))}
      </Dialog>,
      holder,
    );
  });
}
