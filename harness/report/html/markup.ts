import { escaped } from '../format.ts';

const LONGEST_WHOLE_TABLE = 20;

/** Text that is already HTML. Only `html` and `inlineSvg` make it. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | undefined | false | readonly Content[];

/** A template whose values are escaped, so that a name can never become an element or an attribute. */
export function html(pieces: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(pieces.reduce((text, piece, index) => text + render(values[index - 1]) + piece));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === undefined || content === false) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return escaped(String(content));
}

export function table(className: string, header: readonly Content[], rows: readonly (readonly Content[])[]): Markup {
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  const isLong = rows.length > LONGEST_WHOLE_TABLE;
  return html`<div class="${isLong ? 'scroll long' : 'scroll'}" tabindex="0"><table class="${className}">
<thead><tr>${header.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>
${isLong && html`<p class="note hint">Scroll the table for all ${rows.length} rows.</p>`}`;
}
