/** HTML that is safe as it stands. Everything else that enters a template is text, and is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return `${content}`.replace(/[&<>"']/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

/** A template of HTML or SVG. Attribute values must stand in quotes. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((source, part, k) => source + sourceOf(contents[k - 1]) + part));
}

export function clipped(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

/** A coordinate of a drawing, to a tenth of a pixel. */
export function px(value: number): number {
  return Math.round(10 * value) / 10;
}

export function svg(width: number, height: number, label: string, content: Content): Markup {
  return html`<svg viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${label}" font-family="system-ui, sans-serif" font-size="12" fill="#222"><rect width="100%" height="100%" fill="#fff"/>${content}</svg>`;
}

/** A drawing as a file of its own. */
export function svgFile({ source }: Markup): string {
  return `${source.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"')}\n`;
}

export function figure(drawing: Markup, caption: Content): Markup {
  return html`<figure>${drawing}<figcaption>${caption}</figcaption></figure>`;
}
