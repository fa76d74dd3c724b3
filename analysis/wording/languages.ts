/** Each is named in itself. A new language is a line here, and a catalogue. */
const TRANSLATED = {
  bg: { name: "Български", load: () => import("./catalogues/bg.json") },
  ru: { name: "Русский", load: () => import("./catalogues/ru.json") },
};

export type LanguageCode = "en" | keyof typeof TRANSLATED;

export const LANGUAGE_CODES = ["en", ...Object.keys(TRANSLATED)] as [LanguageCode, ...LanguageCode[]];

export const languageName = (code: LanguageCode): string => (code === "en" ? "English" : TRANSLATED[code].name);

export interface Language {
  code: LanguageCode;
  decimalMark: string;
  /** A message's pieces, with its values among them. Undefined where it has no translation. */
  translate(key: string, values: unknown[]): unknown[] | undefined;
  list(items: string[], type: "conjunction" | "disjunction"): string;
  date(date: Date, withTime: boolean): string;
}

/** It needs no catalogue and none of Intl, whose first use would be a tenth of a short command's time. */
export const ENGLISH: Language = {
  code: "en",
  decimalMark: ".",
  translate: () => undefined,
  list: (items, type) =>
    [items.slice(0, -1).join(", "), ...items.slice(-1)].filter(Boolean).join(type === "conjunction" ? " and " : " or "),
  date(date, withTime) {
    const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
    return (local.toJSON() ?? "").slice(0, withTime ? 16 : 10).replace("T", " ");
  },
};

export async function languageFrom(code: LanguageCode, catalogue: Record<string, string>): Promise<Language> {
  const { IntlMessageFormat } = await import("intl-messageformat");
  const formats = new Map<string, InstanceType<typeof IntlMessageFormat>>();
  const day = { day: "2-digit", month: "2-digit", year: "numeric" } as const;
  const [days, times] = [day, { ...day, hour: "2-digit", minute: "2-digit" } as const].map(
    (parts) => new Intl.DateTimeFormat(code, parts),
  );
  return {
    code,
    decimalMark: (0.5).toLocaleString(code)[1],
    translate(key, values) {
      if (!Object.hasOwn(catalogue, key) || !catalogue[key]) return undefined;
      const format = formats.get(key) ?? new IntlMessageFormat(catalogue[key], code, undefined, { ignoreTag: true });
      formats.set(key, format);
      return [format.format<unknown>(Object.fromEntries(values.entries()))].flat();
    },
    list: (items, type) => new Intl.ListFormat(code, { type }).format(items),
    date: (date, withTime) => (Number.isNaN(date.getTime()) ? "" : (withTime ? times : days).format(date)),
  };
}

export async function loadLanguage(code: LanguageCode = "en"): Promise<Language> {
  return code === "en" ? ENGLISH : languageFrom(code, (await TRANSLATED[code].load()).default);
}

/** The first of a browser's wishes, such as "bg-BG", that can be met. */
export function preferredLanguage(wishes: readonly string[]): LanguageCode {
  const codes = wishes.map((wish) => wish.trim().toLowerCase().split(/[-;]/)[0] as LanguageCode);
  return codes.find((code) => LANGUAGE_CODES.includes(code)) ?? "en";
}
