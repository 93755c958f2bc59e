/** A model or a record file cannot be used. The message names the place and the cause. */
export class ModelError extends Error {
  override readonly name = "ModelError";
}
