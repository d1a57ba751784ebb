import { element } from './dom.js';

/** A menu of column names, with "None" first. */
export class ColumnMenu {
  readonly node: HTMLElement;
  private readonly select = element('select', {});
  private columns: readonly string[] = [];
  private touched = false;

  constructor(label: string, onChange: () => void) {
    this.node = field(label, this.select);
    this.select.addEventListener('change', () => {
      this.touched = true;
      onChange();
    });
  }

  get chosen(): string | null {
    return this.columns[this.select.selectedIndex - 1] ?? null;
  }

  /** Selects `suggested`, unless the user has made a choice. */
  offer(columns: readonly string[], suggested: string | null): void {
    const chosen = this.touched ? this.chosen : suggested;
    this.columns = columns;
    this.select.replaceChildren(...['None', ...columns].map((name) => element('option', {}, name)));
    this.select.selectedIndex = chosen === null ? 0 : columns.indexOf(chosen) + 1;
    this.select.disabled = columns.length === 0;
  }
}

export function slider(label: string, min: number, max: number, onInput: () => void): HTMLInputElement {
  const input = element('input', { type: 'range', min: String(min), max: String(max), step: 'any', oninput: onInput });
  input.valueAsNumber = max;
  field(label, input);
  return input;
}

export function checkbox(label: string, onChange: () => void): HTMLInputElement {
  const input = element('input', { type: 'checkbox', onchange: onChange });
  element('label', {}, input, label);
  return input;
}

/** A control together with its label. */
export function labelled(input: HTMLInputElement): HTMLElement {
  return input.parentElement ?? input;
}

function field(label: string, control: HTMLElement): HTMLElement {
  control.ariaLabel = label;
  return element('label', { className: 'field' }, element('span', {}, label), control);
}
