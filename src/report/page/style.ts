import { COLOURS } from '../charts/svg.js';

export const STYLE: string = `
:root { --ink: ${COLOURS.ink}; --muted: ${COLOURS.muted}; --rule: ${COLOURS.rule}; --level: ${COLOURS.level}; --tint: #eef2f6; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 1044px; margin: 0 auto; padding: 28px 32px 48px; color: var(--ink); background: #fff;
  font: 15px/1.45 "Segoe UI", Lato, "Helvetica Neue", Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0 0 18px; font-size: 27px; line-height: 1.2; }
h2 { margin: 40px 0 10px; padding-bottom: 6px; border-bottom: 2px solid var(--level); font-size: 20px; }
p { margin: 0; }
.note, .eyebrow, footer { color: var(--muted); font-size: 13.5px; }
.note { margin: 8px 0; }
footer { margin-top: 36px; padding-top: 10px; border-top: 1px solid var(--rule); }

.cards { display: grid; grid-template-columns: 1.25fr 1.15fr 1fr; gap: 14px; }
.card { min-width: 0; padding: 16px 20px; border-radius: 8px; background: var(--tint); font-size: 13.5px; color: var(--muted); }
.card strong { display: block; margin: 2px 0 4px; font-size: 28px; line-height: 1.2; color: var(--ink); }
.card:first-child { background: var(--level); color: #d9e3ef; }
.card:first-child strong { color: #fff; }
.warnings, .clear { margin-top: 14px; padding: 10px 16px; border-left: 4px solid; border-radius: 4px; font-size: 14px; }
.warnings { border-color: #c98a00; background: #fff6e0; }
.warnings ul { margin: 4px 0 0; padding-left: 18px; }
.clear { border-color: #2f8a57; background: #edf7f1; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 16px; font-size: 13.5px; }
a, summary { color: #1d5ea8; text-decoration: none; cursor: pointer; }
summary { font-size: 13.5px; }

.table { margin: 14px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; }
caption, figcaption { padding-bottom: 6px; font-size: 15px; font-weight: 700; text-align: left; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--rule); font-weight: 400; text-align: left; vertical-align: top; }
thead th { border-color: #9aa5b1; color: var(--muted); font-size: 12.5px; font-weight: 700; vertical-align: bottom; }
tbody th, td:not(.figure) { min-width: 7.5em; overflow-wrap: anywhere; }
.figure { text-align: right; font-variant-numeric: tabular-nums; }
td.figure { white-space: nowrap; }
.total > * { background: var(--tint); font-weight: 700; }
.detail > * { color: var(--muted); }
.detail > th { padding-left: 26px; }
.facts { table-layout: fixed; }
.facts th { width: 24%; color: var(--muted); }
.facts td { white-space: pre-line; overflow-wrap: anywhere; }
mark { margin: -2px -5px; padding: 2px 5px; border-radius: 3px; background: #dce8f6; color: inherit; font-weight: 700; }
.share { display: inline-block; width: 56px; height: 9px; margin-left: 8px; background: var(--rule); }
.share i { display: block; height: 100%; background: var(--level); }

figure { margin: 14px 0 6px; }
svg { display: block; width: 100%; height: auto; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 28px; }
.pair > * { min-width: 0; }
.pair .facts th { width: 40%; }

@media screen and (max-width: 760px) {
  body { padding: 16px; }
  .cards, .pair { grid-template-columns: 1fr; }
  figure > div { overflow-x: auto; }
  section > figure svg { min-width: 700px; }
}
@page { size: A4; margin: 14mm 12mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 9px Arial, sans-serif; } }
@media print {
  body { max-width: none; padding: 0; zoom: 0.72; }
  nav, details:not([open]) { display: none; }
  .table { overflow: visible; }
  h2, caption, h2 + .note { break-after: avoid; }
  th, td { padding-block: 3.5px; }
  figure, tr, .cards, .pair, .table:not(:has(tr:nth-child(25))) { break-inside: avoid; }
}
`;
