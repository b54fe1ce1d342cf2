const BITS_PER_KIB = 8192;

/** A name on one line, with nothing in it that could reorder the text around it, or that XML forbids. */
export function readable(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\p{Bidi_Control}]/gu, '\uFFFD');
}

export function ratio(value: number): string {
  return value.toFixed(4);
}

export function kibOf(bits: number): number {
  return bits / BITS_PER_KIB;
}

export function storage(bits: number | undefined): string {
  if (bits === undefined) return 'unknown';
  if (bits === Number.POSITIVE_INFINITY) return 'unbounded';
  return `${kibOf(bits).toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })} KiB`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** Safe in an element or an attribute, of HTML or XML. */
export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
