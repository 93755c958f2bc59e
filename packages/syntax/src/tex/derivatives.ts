// The derivatives of the packages derivative and diffcoeff, which take lists of variables and of orders.
import { entries, type Action } from "./primitive.js";
import { spelled, splitAt, wordsOf, type Tokens } from "./token.js";

/** The work, in tokens, that the fraction of one variable counts as. */
const FRACTION_COST = 30;

/** `2,1` or `order={2,1}`. Other keys only change the look. */
function ordersIn(option: Tokens): Tokens[] {
  const items = splitAt(option, ",").map((item) => splitAt(item, "="));
  const keyed = items.find(([key, value]) => value && /^ord(er)?$/.test(wordsOf(key!)));
  return keyed ? splitAt(keyed[1]!, ",") : items.filter((item) => item.length === 1).flat();
}

/** `\@derivative{sign}*[orders]{f}{x,y}`. With the star, the function stands after the fraction. */
const derivative: Action = (tex, owner) => {
  const [sign, follows, orders] = [tex.argument(owner), tex.accept("*"), ordersIn(tex.optional(owner) ?? [])];
  const operand = tex.argument(owner);
  tex.accept("/");
  const variables = splitAt(tex.argument(owner), ",");
  tex.spend(variables.length * (2 * sign.length + FRACTION_COST));
  const whole = tex.whole(owner);
  const inFraction = !follows && variables.length === 1;
  const fractions = variables.flatMap((variable, at) => {
    const power = orders[at]?.length ? spelled(whole, "^{", orders[at], "}") : [];
    return spelled(whole, "\\frac{", sign, power, inFraction ? operand : [], "}{", sign, variable, power, "}");
  });
  const after = follows || operand.length === 0 ? operand : spelled(whole, "(", operand, ")");
  tex.insert(inFraction ? fractions : [...fractions, ...after]);
};

export const derivatives = entries("command", { "@derivative": derivative });
