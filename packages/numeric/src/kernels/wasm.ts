// A small WebAssembly assembler: just the instructions that the kernels use. Code is a nested list of bytes.

export type Code = number | readonly Code[];
export const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

/** Marks a list that its length in bytes must precede. */
const SIZED = -1;
const sized = (code: Code): Code => [SIZED, code];

function flatten(code: readonly Code[]): Uint8Array {
  let [bytes, end] = [new Uint8Array(1 << 16), 0];
  const put = (byte: number): void => {
    if (end === bytes.length) {
      const full = bytes;
      (bytes = new Uint8Array(2 * end)).set(full);
    }
    bytes[end++] = byte;
  };
  const write = (list: readonly Code[]): void => {
    if (list[0] === SIZED) {
      // The length is not known yet, so it takes five bytes whatever it is.
      for (let k = 0; k < 5; k++) put(0);
      const start = end;
      write(list.slice(1));
      for (let k = 0; k < 5; k++) bytes[start - 5 + k] = (((end - start) >>> (7 * k)) & 127) | (k < 4 ? 128 : 0);
      return;
    }
    for (let at = 0; at < list.length; at++) {
      const part = list[at]!;
      if (typeof part === "number") put(part);
      else write(part);
    }
  };
  write(code);
  return bytes.subarray(0, end);
}

const listOf = (items: readonly Code[]): Code => [unsigned(items.length), items];
const nameOf = (text: string): Code => sized([...text].map((character) => character.charCodeAt(0)));
const instruction =
  (...opcode: Code[]) =>
  (...operands: Code[]): Code => [operands, opcode];
const simd = (opcode: number): ((...operands: Code[]) => Code) => instruction(0xfd, unsigned(opcode));

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];
export const when = (condition: Code, body: Code, otherwise: Code = []): Code => [
  condition,
  0x04,
  0x40,
  body,
  0x05,
  otherwise,
  0x0b,
];
export const leave = (value: Code): Code => [value, 0x0f];
/** Runs the body, and again while the condition holds. */
export const repeat = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];

export const int = {
  of: (value: number): Code => [0x41, signed(value | 0)],
  add: instruction(0x6a),
  mul: instruction(0x6c),
  and: instruction(0x71),
  less: instruction(0x49),
  isZero: instruction(0x45),
};

export const float = {
  of: (value: number): Code => [0x44, [...new Uint8Array(Float64Array.of(value).buffer)]],
  add: instruction(0xa0),
  sub: instruction(0xa1),
  mul: instruction(0xa2),
  div: instruction(0xa3),
  abs: instruction(0x99),
  withSignOf: instruction(0xa6),
  greater: instruction(0x64),
  store: (address: Code, offset: number, value: Code): Code => [address, value, 0x39, 3, unsigned(offset)],
};

/** Two doubles side by side. */
export const pair = {
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  div: simd(0xf3),
  negate: simd(0xed),
  sqrt: simd(0xef),
  abs: simd(0xec),
  less: simd(0x49),
  any: simd(0x53),
  splat: simd(0x14),
  load: (offset: number, address: Code = int.of(0)): Code => [address, 0xfd, 0, 4, unsigned(offset)],
  store: (offset: number, value: Code, address: Code = int.of(0)): Code => [
    address,
    value,
    0xfd,
    11,
    4,
    unsigned(offset),
  ],
  swap: (local: number): Code => [
    get(local),
    get(local),
    0xfd,
    0x0d,
    [8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7],
  ],
  lane: (value: Code, lane: number): Code => [value, 0xfd, 0x21, lane],
  zero: [0xfd, 0x0c, Array<number>(16).fill(0)] as Code,
};

/** Four 32-bit words side by side. */
export const words = {
  splat: simd(0x11),
  of: (...values: number[]): Code => [0xfd, 0x0c, [...new Uint8Array(Int32Array.from(values).buffer)]],
  add: simd(0xae),
  xor: simd(0x51),
  rotateLeft: (local: number, by: number): Code =>
    simd(0x50)(simd(0xab)(get(local), int.of(by)), simd(0xad)(get(local), int.of(32 - by))),
  /** The first two, signed, as doubles. */
  toPair: simd(0xfe),
};

/** A sum as a balanced tree, which keeps the chain of additions short. Undefined stands for zero. */
export function total(terms: readonly (Code | undefined)[]): Code | undefined {
  const present = terms.filter((term) => term !== undefined);
  const half = present.length >> 1;
  return half === 0 ? present[0] : pair.add(total(present.slice(0, half))!, total(present.slice(half))!);
}

export function balance(plus: readonly (Code | undefined)[], minus: readonly (Code | undefined)[]): Code | undefined {
  const [a, b] = [total(plus), total(minus)];
  return b === undefined ? a : a === undefined ? pair.negate(b) : pair.sub(a, b);
}

/** One function while it is being written. Its parameters are the first locals. */
export class Body {
  readonly code: Code[] = [];
  readonly locals: number[] = [];

  constructor(readonly parameters: readonly number[]) {}

  local(type: number): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  /** Computes a value once, here, and gives the code that reads it. */
  keep(value: Code, type = V128): Code {
    const local = this.local(type);
    this.code.push(set(local, value));
    return get(local);
  }

  /** Writes a loop in which a new counter runs from `first` up to `end`. It runs at least once. */
  loop(first: Code, end: Code, stride: number, write: (counter: Code) => void): void {
    const counter = this.local(I32);
    this.code.push(set(counter, first));
    const start = this.code.length;
    write(get(counter));
    this.code.push(
      repeat(
        [this.code.splice(start), set(counter, int.add(get(counter), int.of(stride)))],
        int.less(get(counter), end),
      ),
    );
  }
}

export type Exports = Record<string, (...args: number[]) => number>;

declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => unknown;
  Instance: new (module: unknown, imports: unknown) => { exports: Exports };
  validate(bytes: Uint8Array): boolean;
};

/** A module with its memory. Function 0 is the one import, from a double to a double. */
export class Assembly {
  private readonly functions: { name?: string; results: readonly number[]; body: Body }[] = [];
  private readonly constants = new Map<string, [address: number, low: number, high: number]>();
  private bytes = 0;

  /** The address of this many fresh bytes. */
  reserve(bytes: number): number {
    const alignment = bytes > 64 ? 64 : 16;
    const address = Math.ceil(this.bytes / alignment) * alignment;
    this.bytes = address + bytes;
    return address;
  }

  constant(low: number, high = low): Code {
    const key = `${low} ${high}`;
    if (!this.constants.has(key)) this.constants.set(key, [this.reserve(16), low, high]);
    return pair.load(this.constants.get(key)![0]);
  }

  define(
    name: string | undefined,
    parameters: readonly number[],
    results: readonly number[],
    write: (body: Body) => void,
  ): number {
    const body = new Body(parameters);
    write(body);
    return this.functions.push({ name, results, body });
  }

  /** Writes `count` pieces into functions of bounded size, since compile time grows faster than a function does. */
  inParts(count: number, parameters: readonly number[], write: (body: Body, piece: number) => void): number[] {
    const most = 32;
    return Array.from({ length: Math.ceil(count / most) }, (_, part) =>
      this.define(undefined, parameters, [], (body) => {
        for (let piece = part * most; piece < Math.min(count, (part + 1) * most); piece++) write(body, piece);
      }),
    );
  }

  encode(): Uint8Array {
    const section = (id: number, items: readonly Code[]): Code => [id, sized(listOf(items))];
    const { functions } = this;
    return flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [
        [0x60, 1, F64, 1, F64],
        ...functions.map(({ body, results }) => [0x60, listOf(body.parameters), listOf(results)]),
      ]),
      section(2, [
        [nameOf("host"), nameOf("helper"), 0, 0],
        [nameOf("host"), nameOf("memory"), 2, 0, 1],
      ]),
      section(
        3,
        functions.map((_, at) => unsigned(at + 1)),
      ),
      section(
        7,
        functions.flatMap(({ name }, at) => (name ? [[nameOf(name), 0, unsigned(at + 1)]] : [])),
      ),
      section(
        10,
        functions.map(({ body }) => sized([listOf(body.locals.map((type) => [1, type])), body.code, 0x0b])),
      ),
    ]);
  }

  instantiate(helper: (value: number) => number = Number): { exports: Exports; memory: Float64Array } {
    const host = { helper, memory: new WebAssembly.Memory({ initial: Math.ceil((this.bytes + 64) / 65536) }) };
    const memory = new Float64Array(host.memory.buffer);
    for (const [address, low, high] of this.constants.values()) memory.set([low, high], address / 8);
    return { exports: new WebAssembly.Instance(new WebAssembly.Module(this.encode()), { host }).exports, memory };
  }
}

let supported: boolean | undefined;

/** Whether a kernel is worth compiling here: the host has vector instructions, and the code and the data are of bearable size. */
export function canCompile(entries: number, bytes: number): boolean {
  if (supported === undefined) {
    const probe = new Assembly();
    probe.define(undefined, [], [V128], (body) => body.code.push(pair.zero));
    supported = typeof WebAssembly === "object" && WebAssembly.validate(probe.encode());
  }
  return supported && entries <= 40_000 && bytes <= 1e9;
}
