import type { VNode } from "preact";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import { api } from "../client/api.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";

interface ConfirmCutProps {
  link: CutLink;
  doubts?: Notice[];
  onConfirmed: () => void;
}

/** Shows nothing, unless an earlier version knew this cut by its number alone. */
export function ConfirmCut({ link: { run, formerCut }, doubts, onConfirmed }: ConfirmCutProps): VNode | null {
  const doubt = doubts?.find(({ code }) => code === "cut-unsure");
  if (!doubt) return null;
  const confirm = (): Promise<void> => api("PATCH", `/runs/${run}`, { confirmedCut: formerCut }).then(onConfirmed);
  return (
    <Banner>
      {doubt.text} <Button onClick={confirm}>{msg`It is the right cut`}</Button>
    </Banner>
  );
}
