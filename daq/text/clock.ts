const DAY_S = 86_400;
const DATE = String.raw`(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- ][A-Za-z]{3}[- ]\d{4})`;
const ONLY_DATE = new RegExp(`^${DATE}$`);
const CLOCK = new RegExp(
  String.raw`^(?:(${DATE})(?: ?г\.)?(?:T|,? +|_))?(?:(\d{1,3}):)?(\d{1,2}):(\d\d)(?:([.,]|::?)(\d+))? ?([ap]m)? ?(?:Z|UTC|([+-]\d\d):?(\d\d))?$`,
  "i",
);

/** A time of day, with or without its date. */
export function isClock(cell: string): boolean {
  return CLOCK.test(cell);
}

export const isDateOrClock = (cell: string): boolean => isClock(cell) || ONLY_DATE.test(cell);

/** Reads a column of clock times, in order, as seconds from the first one's midnight. NaN for other text. A sheet gives seconds. */
export function clockReader(): (cell: string | number) => number {
  let latestDate: string | undefined;
  let latestS = Number.NaN;
  let midnightS = 0;
  return (cell) => {
    if (typeof cell === "number") {
      latestS = cell + (cell < DAY_S ? Math.round((latestS - cell) / DAY_S) * DAY_S || 0 : 0);
      return latestS;
    }
    const parts = CLOCK.exec(cell);
    if (!parts) return Number.NaN;
    const [, date, hours, minutes, seconds, mark, digits, half, zoneHours, zoneMinutes] = parts;
    if (Number(seconds) > 60 || (hours && Number(minutes) > 59)) return Number.NaN;
    const hour = half ? (Number(hours ?? 0) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
    // After a colon come milliseconds, which some programs do not pad.
    const fraction = digits ? Number(`0.${mark[0] === ":" ? digits.padStart(3, "0") : digits}`) : 0;
    const zoneS = zoneHours ? Number(zoneHours) * 3600 + Number(zoneHours[0] + zoneMinutes) * 60 : 0;
    const ofDayS = hour * 3600 + Number(minutes) * 60 + Number(seconds) + fraction - zoneS;
    if (date && latestDate && date !== latestDate) {
      const days = daysBetween(latestDate, date);
      if (days === undefined) return Number.NaN;
      midnightS += days * DAY_S;
    } else if (!(date && latestDate) && !Number.isNaN(latestS)) {
      const turnS = hours ? DAY_S : 3600;
      midnightS += Math.round((latestS - midnightS - ofDayS) / turnS) * turnS;
    }
    latestDate = date ?? latestDate;
    latestS = midnightS + ofDayS;
    return latestS;
  };
}

/** 01/02 may be either way round. Samples follow each other closely, so the order that gives the nearer day is right. */
function daysBetween(from: string, to: string): number | undefined {
  const orders = ["ymd", "dmy", "mdy"].map((order) => dayNumber(to, order) - dayNumber(from, order));
  return orders.filter(Number.isFinite).sort((a, b) => Math.abs(a) - Math.abs(b))[0];
}

function dayNumber(date: string, order: string): number {
  if (/[a-z]/i.test(date)) return Date.parse(`${date.replaceAll("-", " ")} UTC`) / (DAY_S * 1000);
  const parts = date.split(/\D/).map(Number);
  const [year, month, day] = [..."ymd"].map((letter) => parts[order.indexOf(letter)]);
  return month > 12 || day > 31 ? Number.NaN : Date.UTC(year, month - 1, day) / (DAY_S * 1000);
}
