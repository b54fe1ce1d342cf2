import { html } from './markup.ts';

export const STYLE = html`<style>
body { max-width: 1160px; margin: 0 auto; padding: 24px 20px 64px; background: #fff; color: #1f2328;
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 40px 0 0; padding-top: 20px; border-top: 1px solid #d8dee4; font-size: 20px; }
a { color: #0b5cad; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; }
.note { margin: 4px 0 12px; color: #59636e; }
figure .note { margin: 6px 0; font-size: 12px; }

.scroll { overflow: auto; }
.long { max-height: 545px; border-bottom: 1px solid #8c959f; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 12px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; z-index: 1; background: #f1f3f5; }
td { border-bottom: 1px solid #eaedf0; }
tr > :nth-child(2), tr > :nth-child(3), .failures tr > * { text-align: left; }
td:nth-child(2), .failures td { min-width: 110px; max-width: 340px; white-space: normal; }
.ranking, .failures { width: 100%; }
.ranking td:first-child { width: 1%; }
.ranking td:last-child { width: 26%; min-width: 140px; }
.failures td { vertical-align: top; }
.failures td:last-child { min-width: 280px; max-width: none; white-space: pre-wrap; }

.badge { padding: 1px 8px; border-radius: 10px; background: #e4f3e8; color: #14602e; font-size: 12px;
  white-space: nowrap; }
.alert { background: #fde9e7; color: #a01f15; }
.keyed { display: inline-flex; gap: 4px; }
.keyed i { flex: none; }
.keyed svg { vertical-align: -3px; }
.notice { margin: 8px 0; padding: 6px 12px; border-left: 4px solid #bf8700; background: #fff8e1; }
.bar { position: relative; height: 14px; }
.bar span { position: absolute; }
.mean { top: 1px; bottom: 1px; opacity: 0.75; }
.one { top: -7px; bottom: -7px; border-left: 1px solid #8c959f; }
.interval { top: 6px; border-top: 2px solid #1f2328; }

.charts { display: flex; flex-wrap: wrap; gap: 8px 40px; }
figure { max-width: 100%; margin: 24px 0 0; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figure .note { width: 0; min-width: 100%; }
figcaption { font-weight: 600; }

@media print {
  body { print-color-adjust: exact; }
  .scroll { max-height: none; overflow: visible; }
  .hint { display: none; }
}
</style>`;
