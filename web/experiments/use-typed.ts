import { useState } from "preact/hooks";

/** A text as it is being typed, in the form of a field's props. */
export function useTyped(start: string = ""): { live: true; value: string; onChange: (text: string) => void } {
  const [value, onChange] = useState(start);
  return { live: true, value, onChange };
}
