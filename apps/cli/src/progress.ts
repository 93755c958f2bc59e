function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 100 ? `${whole} s` : whole < 6000 ? `${Math.round(whole / 60)} min` : `${(whole / 3600).toFixed(1)} h`;
}

/** A bar with the time left, on standard error. Off a terminal it writes a line now and then. Quick work shows nothing. */
export function progressBar(label: string): { update(share: number): void; close(): void } {
  const { isTTY } = process.stderr;
  const started = Date.now();
  let [shownAt, firstShare] = [started, undefined as number | undefined];
  return {
    update(share) {
      firstShare ??= share;
      const now = Date.now();
      if (now - shownAt < (isTTY ? 200 : 5000) || share <= firstShare) return;
      shownAt = now;
      const left = (((now - started) / 1000) * (1 - share)) / (share - firstShare);
      const text = `${label} ${"█".repeat(Math.round(share * 20)).padEnd(20, "░")} ${Math.floor(share * 100)}%, ${duration(left)} left`;
      process.stderr.write(isTTY ? `\r${text}\u001b[K` : `${text}\n`);
    },
    close() {
      if (isTTY && shownAt > started) process.stderr.write("\r\u001b[K");
    },
  };
}
