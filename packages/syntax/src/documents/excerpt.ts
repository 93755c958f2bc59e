/** A text that is put together from pieces of another, and knows where each of its characters came from. */
export class Excerpt {
  text = "";
  /** For each piece, its start here and its start there. */
  private readonly starts: number[] = [];
  private readonly origins: number[] = [];

  add(piece: string, origin: number): void {
    if (!piece) return;
    this.starts.push(this.text.length);
    this.origins.push(origin);
    this.text += piece;
  }

  offsetOf(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return (this.origins[low] ?? 0) + offset - (this.starts[low] ?? 0);
  }
}
