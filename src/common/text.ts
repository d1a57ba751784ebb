const QUOTE_LIMIT = 60;

/** 1234567 as "1,234,567". Written out because the first use of `Intl` costs a short run a tenth of its time. */
export function formatNumber(value: number): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** "1 feature", "2,000 features". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}

/** A user's text, quoted and shortened for a message. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > QUOTE_LIMIT ? `${text.slice(0, QUOTE_LIMIT)}…` : text));
}

/** Escapes what a terminal would obey: control characters other than the line feed, and direction overrides. */
export function printable(text: string): string {
  const escaped = (found: string): string => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // Ranges of what is safe, since a Unicode property takes milliseconds to compile.
  return text.replace(/[^\n -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g, escaped);
}

/** `"a", "b" and 3 more`. */
export function quoteList(names: readonly string[], most = 20): string {
  const shown = names.slice(0, most).map(quote).join(', ');
  return names.length > most ? `${shown} and ${formatNumber(names.length - most)} more` : shown;
}

export function formatSize(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}
