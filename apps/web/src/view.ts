// One view: a text with examples on the left, and what the worker makes of it on the right.
import type { Hint, Job, Update } from "./messages.js";
import { Runner } from "./runner.js";

const [typingMilliseconds, ownText] = [250, "Your own text"];

export class View {
  readonly editor: HTMLTextAreaElement;
  readonly result: HTMLElement;
  /** Called when the text was changed, and for each update. */
  onEdit = (): void => {};
  onUpdate: (update: Update) => void = () => {};
  private readonly runner = new Runner((update) => this.show(update));
  private readonly examples: Map<string, string>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private typed = false;
  private hint: Hint | undefined;

  constructor(
    readonly panel: HTMLElement,
    examples: Readonly<Record<string, string>>,
    private readonly jobOf: (text: string) => Job,
  ) {
    [this.editor, this.result, this.examples] = [
      this.part("textarea"),
      this.part(".result"),
      new Map(Object.entries(examples)),
    ];
    const choice = this.part<HTMLSelectElement>("select");
    choice.append(...[...this.examples.keys()].map((name) => new Option(name)));
    this.editor.value = this.examples.get(choice.value)!;
    choice.addEventListener("change", () => {
      this.editor.value = this.examples.get(choice.value)!;
      this.edited(false);
    });
    this.editor.addEventListener("input", (event) => {
      this.keepOwn();
      this.edited(!/^insertFrom/.test((event as InputEvent).inputType));
    });
    this.part(".stop").addEventListener("click", () => (this.isBusy ? this.cancel() : this.run()));
    this.part(".hint button").addEventListener("click", () => this.goToHint());
    const draft = stored(() => sessionStorage.getItem(panel.id));
    if (draft) this.load(draft);
  }

  get isBusy(): boolean {
    return this.runner.busy || this.timer !== undefined;
  }

  /** Puts in a text that is no example. */
  load(text: string): void {
    this.editor.value = text;
    this.keepOwn();
  }

  run(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.runner.run(this.jobOf(this.editor.value));
    this.show({ status: "Working…" });
  }

  cancel(): void {
    if (!this.isBusy) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.runner.cancel();
    this.show({ status: "Cancelled" });
  }

  private part<Part extends HTMLElement>(selector: string): Part {
    return this.panel.querySelector<Part>(selector)!;
  }

  /** The user's text stays among the examples, and outlasts a reload. */
  private keepOwn(): void {
    const choice = this.part<HTMLSelectElement>("select");
    if (!this.examples.has(ownText)) choice.append(new Option(ownText));
    this.examples.set(ownText, this.editor.value);
    choice.value = ownText;
    stored(() => sessionStorage.setItem(this.panel.id, this.editor.value));
  }

  private edited(typed: boolean): void {
    this.typed = typed;
    this.onEdit();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.run(), typed ? typingMilliseconds : 0);
    this.show({});
  }

  private goToHint(): void {
    const { line = 1, column = 1 } = this.hint ?? {};
    const at = this.editor.value.split("\n", line - 1).reduce((start, { length }) => start + length + 1, column - 1);
    this.editor.setSelectionRange(at, at + 1);
    this.editor.focus();
  }

  private show(update: Update): void {
    const { html, status, hints } = update;
    const caret = this.editor.value.slice(0, this.editor.selectionStart).split("\n").length;
    const atCaret = hints?.find(({ within }) => within && within[0] <= caret && caret <= within[1]);
    // A formula that is still being typed leaves the last good result in place.
    const held =
      this.result.hasChildNodes() &&
      (html === undefined ? Boolean(hints?.length) : this.typed && atCaret !== undefined);
    if (html !== undefined && !held) this.result.innerHTML = html;
    if (hints) {
      const { message, line, column } = (this.hint = atCaret ?? hints[0]) ?? {};
      this.part(".hint").hidden = message === undefined;
      this.part(".hint span").textContent = line ? `Line ${line}, column ${column}: ${message}` : (message ?? "");
      this.part(".hint button").hidden = !line;
    }
    const shown = held
      ? "Showing the last good result"
      : (status ?? (hints?.length ? "Nothing to show yet" : undefined));
    if (shown !== undefined) this.part(".bar [role=status]").textContent = shown;
    this.part(".stop").textContent = this.isBusy ? "Cancel" : "Run again";
    this.result.ariaBusy = String(this.isBusy);
    this.onUpdate(update);
  }
}

/** A browser may refuse storage, or have none left. The page works without it. */
function stored<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
