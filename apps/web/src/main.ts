import { equationStyle } from "@qderive/report/style";
import { derivations, models } from "./examples.js";
import { fromFragment, toFragment, type Shared } from "./links.js";
import type { Settings, Slider } from "./messages.js";
import { View } from "./view.js";

const byId = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;
const created = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  fields: Partial<HTMLElementTagNameMap[Tag]> = {},
): HTMLElementTagNameMap[Tag] => Object.assign(document.createElement(tag), fields);

document.head.prepend(created("style", { textContent: equationStyle }));

let current: Shared["view"] = "check";
let set: Settings = {};
let sliderRanges = "";

const views: Record<Shared["view"], View> = {
  check: new View(byId("check"), derivations, (text) => ({ kind: "check", text })),
  model: new View(byId("model"), models, (text) =>
    byId<HTMLInputElement>("equations").checked
      ? { kind: "equations", text, set }
      : { kind: "trajectories", text, set, width: Math.max(320, views.model.result.clientWidth) },
  ),
};

function slider({ name, value, least, most }: Slider): HTMLElement {
  const input = created("input", {
    type: "range",
    min: `${least}`,
    max: `${most}`,
    step: `${(most - least) / 100}`,
    ariaLabel: name,
  });
  const shown = created("span", { textContent: `${value}` });
  input.valueAsNumber = value;
  input.addEventListener("input", () => {
    set = { ...set, [name]: input.valueAsNumber };
    shown.textContent = `${Number(input.valueAsNumber.toPrecision(4))}`;
    views.model.run();
  });
  const label = created("label");
  label.append(created("span", { textContent: name }), input, shown);
  return label;
}

views.model.onEdit = () => ([set, sliderRanges] = [{}, ""]);
// Sliders are built anew only when their ranges change, so that the one in use keeps the focus.
views.model.onUpdate = ({ sliders }) => {
  const ranges = sliders && JSON.stringify(sliders.map(({ name, least, most }) => [name, least, most]));
  if (!ranges || ranges === sliderRanges) return;
  sliderRanges = ranges;
  byId("sliders").replaceChildren(...sliders.map(slider));
};
for (const id of ["trajectories", "equations"]) byId(id).addEventListener("change", () => views.model.run());

function open(view: Shared["view"]): void {
  views[current].cancel();
  current = view;
  for (const [name, { panel }] of Object.entries(views)) {
    panel.hidden = name !== view;
    Object.assign(byId(`${name}-tab`), { ariaSelected: String(name === view), tabIndex: name === view ? 0 : -1 });
  }
  views[view].run();
}

for (const [view, other] of [
  ["check", "model"],
  ["model", "check"],
] as const) {
  byId(`${view}-tab`).addEventListener("click", () => open(view));
  byId(`${view}-tab`).addEventListener("keydown", ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    open(other);
    byId(`${other}-tab`).focus();
  });
}
addEventListener("keydown", ({ key }) => key === "Escape" && views[current].cancel());

byId("share").addEventListener("click", async () => {
  history.replaceState(
    null,
    "",
    await toFragment({ view: current, text: views[current].editor.value, set: current === "model" ? set : {} }),
  );
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  byId("shared").textContent = copied ? "Link copied" : "The link is in the address bar";
});

// Once the text is edited the link no longer holds it, and a reload must not bring the old one back.
addEventListener("input", () => {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  byId("shared").textContent = "";
});

async function follow(): Promise<void> {
  const shared = location.hash ? await fromFragment(location.hash) : undefined;
  if (location.hash && !shared) byId("shared").textContent = "This link is cut short, or comes from a later qderive";
  if (shared) views[shared.view].load(shared.text);
  if (shared?.view === "model") [set, sliderRanges] = [shared.set, ""];
  open(shared?.view ?? current);
}

addEventListener("hashchange", follow);
await follow();
