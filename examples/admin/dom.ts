type Child = Node | string | false | null | undefined;

/** Children become text nodes, so a company's name is never read as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) element.append(child);
  return element;
}

export function quiet(text: string): HTMLElement {
  return h('p', { className: 'quiet' }, text);
}

export type Tone = 'good' | 'info' | 'warn' | 'bad' | 'plain';

export function badge(text: string, tone: Tone): HTMLElement {
  return h('span', { className: `badge ${tone}` }, text);
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return h('section', { className: 'card', ariaLabel: title }, h('h3', {}, title), ...children);
}
