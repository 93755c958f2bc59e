// The numbers and units of siunitx, written out as it prints them: `\qty{2e3}{\kilo\hertz}` is 2×10³ kHz.
import { joinTokens } from "../tokens.js";
import { definedName } from "./definitions.js";
import type { Expander } from "./expander.js";
import { entries, type Action } from "./primitive.js";
import { spelled, splitAt, type TexToken, type Tokens } from "./token.js";

function symbols(text: string): ReadonlyMap<string, string> {
  return new Map(text.split(/\s+/).map((pair) => [`\\${pair.split(":")[0]}`, pair.split(":")[1]!]));
}

const MICRO = "\\mu";
const prefixes = symbols(String.raw`yocto:y zepto:z atto:a femto:f pico:p nano:n micro:\mu mu:\mu milli:m centi:c deci:d
  deca:da deka:da hecto:h kilo:k mega:M giga:G tera:T peta:P exa:E zetta:Z yotta:Y`);
const units = symbols(`kilogram:kg gram:g metre:m meter:m second:s ampere:A kelvin:K mole:mol candela:cd becquerel:Bq
  coulomb:C farad:F gray:Gy hertz:Hz henry:H joule:J katal:kat lumen:lm lux:lx newton:N ohm:ohm Omega:ohm pascal:Pa
  radian:rad siemens:S sievert:Sv steradian:sr tesla:T volt:V watt:W weber:Wb astronomicalunit:au bel:B decibel:dB
  dalton:Da day:d electronvolt:eV hectare:ha hour:h litre:L liter:L minute:min neper:Np tonne:t angstrom:angstrom
  bar:bar barn:b gauss:G bit:bit byte:B`);
/** Those that are no upright word. */
const signs = symbols(String.raw`percent:\% degree:^\circ degreeCelsius:^\circ\mathrm{C} celsius:^\circ\mathrm{C}`);
const powersBefore = symbols("square:2 cubic:3");
const powersAfter = symbols("squared:2 cubed:3");
/** Such as `\MHz`. */
const abbreviation = /^\\([afpnumcdhkMGT]?)(Hz|eV|mol|ohm|Pa|Wh|[smglLAVWJKFHCNTB])$/;

/** Where the definition of an author's unit is kept, since it holds only inside the argument for a unit. */
const unitKey = (name: string): string => `unit ${name}`;

function isUnitCommand(text: string): boolean {
  const tables = [prefixes, units, signs, powersBefore, powersAfter];
  return tables.some((table) => table.has(text)) || abbreviation.test(text) || /^\\(per|tothe|raiseto|of)$/.test(text);
}

function withOwnUnits(tex: Expander, tokens: Tokens): Tokens {
  const keeps = ({ text }: TexToken): boolean => isUnitCommand(text) || !!tex.macros.get(unitKey(text));
  return tex.expanded(tokens, keeps).flatMap((token) => {
    const own = tex.macros.get(unitKey(token.text));
    return own && "body" in own ? tex.nest(() => withOwnUnits(tex, own.body)) : [token];
  });
}

interface Factor {
  readonly text: string;
  readonly inverse?: boolean;
  power?: string;
}

function upright(prefix: string, symbol: string): string {
  return prefix === MICRO ? `\\mu\\mathrm{${symbol}}` : `\\mathrm{${prefix}${symbol}}`;
}

/** Reads a unit that is written with commands, such as `\metre\per\second`, or literally, such as `m/s^2`. */
function readFactors(tex: Expander, owner: TexToken): Factor[] {
  const factors: Factor[] = [];
  let pending: { prefix?: string; inverse?: boolean; power?: string } = {};
  const add = (text: string): void => {
    factors.push({ text, inverse: pending.inverse, power: pending.power });
    pending = {};
  };
  const raise = (power: string): void => void (factors.length > 0 && (factors.at(-1)!.power = power));
  const isLetter = (token?: TexToken): boolean => /^[A-Za-z]$/.test(token?.text ?? "");
  for (let token = tex.take(); token; token = tex.take()) {
    let { text } = token;
    const [, short, symbol] = abbreviation.exec(text) ?? [];
    if (isLetter(token)) {
      while (isLetter(tex.input.peek()) && !tex.input.peek()!.spaced) text += tex.take()!.text;
      add(upright(pending.prefix ?? "", text));
    } else if (prefixes.has(text)) pending.prefix = prefixes.get(text);
    else if (units.has(text)) add(upright(pending.prefix ?? "", units.get(text)!));
    else if (symbol) add(upright(short === "u" ? MICRO : short || (pending.prefix ?? ""), symbol));
    else if (text === "\\per" || text === "/") pending.inverse = true;
    else if (powersBefore.has(text)) pending.power = powersBefore.get(text);
    else if (powersAfter.has(text)) raise(powersAfter.get(text)!);
    else if (text === "\\raiseto") pending.power = joinTokens(tex.argument(owner));
    else if (text === "\\tothe" || text === "^") raise(joinTokens(tex.argument(owner)));
    else if (text === "\\of" || text === "_") tex.argument(owner);
    else if (!/^([.~{}]|\\([,; ]|cdot|text|mathrm|ensuremath))$/.test(text)) add(signs.get(text) ?? `${text} `);
  }
  return factors;
}

function unitText(tex: Expander, tokens: Tokens, owner: TexToken): string {
  const written = withOwnUnits(tex, tokens);
  // Brackets and roots have no place among the factors, so such a unit stays as it is written.
  if (written.some(({ text }) => /^(\(|\\sqrt)$/.test(text)))
    return written.some(({ text }) => isUnitCommand(text)) ? "\\UnknownUnit" : uprightWords(joinTokens(written));
  const factors = tex.input.within(written, () => readFactors(tex, owner));
  return factors
    .map(({ text, inverse, power }) => {
      const exponent = inverse ? `-${power ?? 1}`.replace("--", "") : power;
      return exponent ? `${text}^{${exponent}}` : text;
    })
    .join("\\,");
}

function uprightWords(text: string): string {
  return text.replace(/\\[A-Za-z]+|([A-Za-z]+)/g, (whole, word?: string) => (word ? upright("", word) : whole));
}

const numberPattern =
  /^([-+<>]|\\[a-z]+ ?)?(\d*)(?:[.,](\d*))?(?:\(([\d.]+)\)|(?:\+-|\\pm)([\d.,]+))?(?:[eEdD]([-+]?\d+))?$/;

function numberText(written: string): string {
  const plain = written.replace(/\\[,;]|[{}]/g, "");
  if (/\dx[-\d.]/.test(plain)) return plain.split("x").map(numberText).join("\\times");
  const match = plain.length < 200 && numberPattern.exec(plain);
  if (!match) return written;
  const [, sign = "", whole = "", decimals = "", inLastDigits, explicit, exponent] = match;
  const digits = decimals ? `${whole || 0}.${decimals}` : whole;
  const isScaled = inLastDigits && !inLastDigits.includes(".");
  const scaled = isScaled
    ? (Number(inLastDigits) / 10 ** decimals.length).toFixed(Math.min(decimals.length, 99))
    : inLastDigits;
  const uncertainty = scaled ?? explicit?.replace(",", ".");
  const mantissa = uncertainty ? `(${sign}${digits}\\pm${uncertainty})` : sign + digits;
  return exponent ? `${mantissa}${digits ? "\\times" : ""}10^{${Number(exponent)}}` : mantissa;
}

function readNumber(tex: Expander, owner: TexToken): string {
  return numberText(joinTokens(tex.expanded(tex.argument(owner))));
}

function readUnit(tex: Expander, owner: TexToken): string {
  const text = unitText(tex, tex.argument(owner), owner);
  return text === "" || text.startsWith("^") ? text : `\\,${text}`;
}

/** Every command takes options first. `write` reads the rest. */
function printing(write: (tex: Expander, owner: TexToken, options: Tokens) => string): Action {
  return (tex, owner) => {
    const text = write(tex, owner, tex.optional(owner) ?? []);
    tex.spend(text.length);
    tex.insert(spelled(tex.whole(owner), text));
  };
}

function readList(tex: Expander, owner: TexToken): string[] {
  return splitAt(tex.expanded(tex.argument(owner)), ";").map((item) => numberText(joinTokens(item)));
}

const TO = "\\text{to}";

export const quantities = entries("command", {
  "siunitx@num": printing(readNumber),
  "siunitx@complex": printing((tex, owner) => `(${readNumber(tex, owner).replace("j", "i")})`),
  "siunitx@qty": printing((tex, owner) => {
    const number = readNumber(tex, owner);
    tex.optional(owner);
    return number + readUnit(tex, owner);
  }),
  // The package units has the number as the option.
  "siunitx@unit": printing(
    (tex, owner, options) => (/^[^=a-z]*$/.test(joinTokens(options)) ? joinTokens(options) : "") + readUnit(tex, owner),
  ),
  "siunitx@ang": printing((tex, owner) =>
    readList(tex, owner)
      .map((part, at) => (part ? part + ["^\\circ", "'", "''"][Math.min(at, 2)] : ""))
      .join(""),
  ),
  "siunitx@numrange": printing((tex, owner) => readNumber(tex, owner) + TO + readNumber(tex, owner)),
  "siunitx@qtyrange": printing(
    (tex, owner) => readNumber(tex, owner) + TO + readNumber(tex, owner) + readUnit(tex, owner),
  ),
  "siunitx@numlist": printing((tex, owner) => readList(tex, owner).join(",")),
  "siunitx@qtylist": printing((tex, owner) => {
    const [numbers, unit] = [readList(tex, owner), readUnit(tex, owner)];
    tex.spend(numbers.length * unit.length);
    return numbers.map((number) => number + unit).join(",");
  }),
  DeclareSIUnit: (tex, owner) => {
    tex.optional(owner);
    tex.macros.set(unitKey(definedName(tex, owner)), { parameters: [], body: tex.argument(owner) }, true);
  },
});
