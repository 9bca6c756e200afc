import type { RunReport } from '../run-report.js';
import { assumptionTables } from '../tables/assumptions.js';
import { provenanceTables } from '../tables/provenance.js';
import type { Table } from '../tables/table.js';
import { Locale } from '../wording/locale.js';
import { dataQualitySection } from './data-quality.js';
import { headline } from './headline.js';
import { html } from './html.js';
import { methodSection } from './methods.js';
import { movementSection } from './movement.js';
import { documentOf, type Section, table } from './parts.js';
import { productSection } from './products.js';
import { profileSection } from './profile.js';
import { sensitivitySection } from './sensitivities.js';

/** report.html. A section with nothing to show is left out. */
export function reportPage(report: RunReport): string {
  const { run } = report;
  const { language, name, valuation_date } = run.job.spec;
  const l = new Locale(language);
  const ofTables = (id: string, title: string, tables: Table[]): Section => ({
    id,
    title,
    body: tables.map((one) => table(l, one)),
  });
  const sections = [
    productSection(l, report),
    methodSection(l, report),
    profileSection(l, run),
    movementSection(l, report),
    sensitivitySection(l, report),
    dataQualitySection(l, report),
    ofTables('assumptions', l.say('Assumptions', 'Asumsi'), assumptionTables(l, run.job)),
    ofTables('audit', l.say('Audit trail', 'Jejak audit'), provenanceTables(l, report)),
  ].filter((section) => section !== undefined);
  const title = `${l.say('Reserve valuation at', 'Valuasi cadangan per')} ${l.date(valuation_date)}`;
  const footer = l.say(
    "Prepared for the company's actuary to review and sign. To recompute it from the stored inputs:",
    'Disiapkan untuk ditelaah dan ditandatangani aktuaris perusahaan. Untuk menghitung ulang dari masukan yang tersimpan:',
  );
  return documentOf(
    l,
    `${title}: ${name}`,
    html`<header><p class="eyebrow">${name} · run ${run.id}</p><h1>${title}</h1>
${headline(l, run)}
</header>
<nav>${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}</nav>
<main>
${sections.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}</main>
<footer>${footer} <code>cadangan verify ${run.id}</code></footer>`,
  );
}
