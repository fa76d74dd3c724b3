import { signal } from "@preact/signals";

/** The address of the view on screen. */
export const route = signal(new URL(location.href));

/** The parts of the path: `/runs/ID` gives ["runs", "ID"]. */
export function routeParts(): string[] {
  return route.value.pathname.split("/").filter(Boolean);
}

export function navigate(href: string, { replace = false }: { replace?: boolean } = {}): void {
  const samePage = new URL(href, location.href).pathname === location.pathname;
  history[replace ? "replaceState" : "pushState"](null, "", href);
  route.value = new URL(location.href);
  if (!samePage) scrollTo(0, 0);
}

/** Keeps a part of the view in its address, so that a reload or a link shows the same. No text takes it out. */
export function setInAddress(name: string, text?: string | null): void {
  const url = new URL(location.href);
  if (text) url.searchParams.set(name, text);
  else url.searchParams.delete(name);
  navigate(url.href, { replace: true });
}

addEventListener("popstate", () => {
  route.value = new URL(location.href);
});

// Ordinary links to the dashboard's own views change the view without a reload.
addEventListener("click", (event) => {
  const link = (event.target as Element).closest("a");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (link.origin !== location.origin || link.target || link.hash || link.hasAttribute("download")) return;
  if (link.pathname.startsWith("/api/")) return;
  event.preventDefault();
  navigate(link.href);
});
