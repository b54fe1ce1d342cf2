import { COLUMN_WIDTH, EDGE, PAGE_WIDTH } from './axes.ts';
import { textWidth } from './drawing/font.ts';

export const LABEL_SIZE = 6.5;
/** More groups than this would need more than a page. */
export const MOST_GROUPS = 200;
const MOST_PANELS = 4;
const WIDEST_BAR = 14;
/** In bars. */
const GROUP_GAP = 1.5;
/** The least that is comfortable in one column, and the least that can be read. */
const ROOMY = { bar: 3, pitch: 10 };
const TIGHT = { bar: 1.6, pitch: 8 };

/** Where groups of bars go: in one column, across the page, or in several panels one above another. */
export interface BarLayout {
  readonly width: number;
  /** Of the frames. */
  readonly left: number;
  readonly panels: number;
  readonly groupsPerPanel: number;
  /** From one group to the next. */
  readonly pitch: number;
  readonly barWidth: number;
  /** Of the labels, in degrees. */
  readonly tilt: number;
}

function arrange(labels: readonly string[], bars: number, margin: number, width: number, panels: number): BarLayout {
  const groupsPerPanel = Math.ceil(labels.length / panels);
  const widths = labels.map((label) => textWidth(label, LABEL_SIZE));
  const pitchFrom = (left: number): number => (width - EDGE - left) / groupsPerPanel;
  const isLevel = Math.max(...widths) + 3 <= pitchFrom(margin);
  const tilt = isLevel ? 0 : pitchFrom(margin) >= 1.8 * LABEL_SIZE ? 45 : 90;
  // A slanted label reaches to the left of its group, perhaps past the axis.
  const leftsNeeded = widths.map((length, index) => {
    const share = ((index % groupsPerPanel) + 0.5) / groupsPerPanel;
    return ((length + LABEL_SIZE / 2) * Math.SQRT1_2 - share * (width - EDGE)) / (1 - share);
  });
  const left = Math.max(margin, ...(tilt === 45 ? leftsNeeded : []));
  const pitch = pitchFrom(left);
  const barWidth = Math.min(WIDEST_BAR, pitch / (bars + GROUP_GAP));
  return { width, left, panels, groupsPerPanel, pitch, barWidth, tilt };
}

/** The smallest layout that can be read, for a group of `bars` bars over each label. `margin` is the axis's. */
export function layOutBars(labels: readonly string[], bars: number, margin: number): BarLayout {
  const offers = ({ barWidth, pitch }: BarLayout, least: typeof TIGHT): boolean =>
    barWidth >= least.bar && pitch >= least.pitch;
  let layout = arrange(labels, bars, margin, COLUMN_WIDTH, 1);
  if (offers(layout, ROOMY)) return layout;
  for (let panels = 1; panels <= MOST_PANELS; panels++) {
    layout = arrange(labels, bars, margin, PAGE_WIDTH, panels);
    if (offers(layout, TIGHT)) break;
  }
  return layout;
}

/** How far the labels reach below their frame. */
export function depthOfLabels(labels: readonly string[], tilt: number): number {
  const longest = Math.max(...labels.map((label) => textWidth(label, LABEL_SIZE)));
  const angle = (tilt * Math.PI) / 180;
  return 4 + longest * Math.sin(angle) + LABEL_SIZE * Math.cos(angle);
}
