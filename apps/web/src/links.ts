// A shared link holds its text after the #, which a browser never sends: "#1." and then deflated JSON in base64url.
import type { Settings } from "./messages.js";

export interface Shared {
  readonly view: "check" | "model";
  readonly text: string;
  readonly set: Settings;
}

const prefix = "#1.";

function through(bytes: BlobPart, stream: GenericTransformStream): Response {
  return new Response(new Blob([bytes]).stream().pipeThrough(stream));
}

export async function toFragment(shared: Shared): Promise<string> {
  const bytes = new Uint8Array(await through(JSON.stringify(shared), new CompressionStream("deflate")).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined for a link that is damaged, or of a later format. */
export async function fromFragment(fragment: string): Promise<Shared | undefined> {
  try {
    const binary = atob(fragment.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const { view, text, set } = (await through(bytes, new DecompressionStream("deflate")).json()) as Shared;
    const sound =
      (view === "check" || view === "model") && typeof text === "string" && Object.values(set).every(Number.isFinite);
    return fragment.startsWith(prefix) && sound ? { view, text, set } : undefined;
  } catch {
    return undefined;
  }
}
