import { parseModel, type Model } from "@qderive/model";
import type { Settings, Slider } from "../messages.js";

/** A slider for each parameter that is written as a real number. It runs from zero to twice that, or to 1 for an efficiency. */
export function readModel(text: string, set: Settings): { model: Model; sliders: Slider[] } {
  const written = parseModel(text);
  const numbers = written.root.find(["parameters"]);
  const sliders = [...written.parameters].flatMap(([name, { re }]): Slider[] => {
    if (!Number.isFinite(Number(numbers.find([name]).value))) return [];
    const efficiency = written.channels.some((channel) => channel.efficiency?.formula.text === name);
    const [least, most] = efficiency ? [0, 1] : re === 0 ? [-1, 1] : [Math.min(0, 2 * re), Math.max(0, 2 * re)];
    return [{ name, value: Object.hasOwn(set, name) ? set[name]! : re, least, most }];
  });
  return {
    model: parseModel(text, { set: Object.fromEntries(sliders.map(({ name, value }) => [name, value])) }),
    sliders,
  };
}
