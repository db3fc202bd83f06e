/** The body of a response. A large one stays in slices, because joining them would hold up other requests. */
export type Content = string | Buffer[];

export function lengthOf(content: Content): number {
  return typeof content === 'string'
    ? Buffer.byteLength(content)
    : content.reduce((sum, { length }) => sum + length, 0);
}

export function textOf(content: Content): string {
  return typeof content === 'string' ? content : Buffer.concat(content).toString();
}

export function enclose(before: string, content: Content, after: string): Content {
  return typeof content === 'string' ? before + content + after : [Buffer.from(before), ...content, Buffer.from(after)];
}
