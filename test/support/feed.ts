import { lineOf } from "../../analysis/signal/channel.ts";
import { DEFAULT_FILTER } from "../../analysis/signal/rc-filter.ts";
import { DEFAULT_TRIGGER } from "../../analysis/signal/trigger.ts";
import { english, worded } from "../../analysis/wording/word.ts";
import { LineReader } from "../../daq/lines/line-reader.ts";
import { DEFAULT_LINE_SETTINGS } from "../../daq/lines/line-settings.ts";
import { Feed } from "../../server/bench/feed.ts";

/** Sends `[atS, text]` through the line reader to a bench's feed, as in a recording, on a clock of its own. */
export function recordInProcess(sends, settings = {}) {
  const line = { ...DEFAULT_LINE_SETTINGS, ...settings };
  const rig = {
    line,
    filter: DEFAULT_FILTER,
    trigger: DEFAULT_TRIGGER,
    channels: [],
  };
  const got = { timeS: [], raw: [], further: [], gaps: [], rejected: 0 };
  const warnings = new Map();
  const owner = {
    rig,
    setup: {},
    armed: false,
    isShown: true,
    store({ timeS, columns }) {
      for (const [index, atS] of timeS.entries()) {
        got.timeS.push(atS);
        got.raw.push(columns[0][index]);
        got.further.push(columns[1]?.[index]);
      }
    },
    recording: {
      gap: (gap) => got.gaps.push(worded(gap)),
      rejected: () => got.rejected++,
      warn: ({ code, text }) => warnings.set(code, text),
    },
  };
  const feed = new Feed(owner, () => ({ kind: "serial", simulated: false }));
  const reader = new LineReader(line, feed, () => got.raw.length === 0);
  let tickS = 0;
  for (const [atS, text] of sends) {
    for (; tickS < atS; tickS += 0.05) reader.tick(tickS);
    reader.push(Buffer.from(text, "latin1"), atS);
  }
  reader.flush(tickS);
  const { channels = [], doubts = [] } = feed.monitor?.stream ?? {};
  const texts = [...warnings.values(), ...doubts.map(({ text }) => text)];
  return {
    ...got,
    channels,
    warnings: texts.map(english),
    scale: lineOf(feed.channels[0]).quantity ? lineOf(feed.channels[0]).scale : undefined,
    feed,
    reader,
  };
}
