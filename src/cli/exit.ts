/** Ends the process without freeing its memory piece by piece. A pipe may still be taking what was written to it. */
export async function exitOnceFlushed(): Promise<void> {
  const pending = [process.stdout, process.stderr].filter(({ writableLength }) => writableLength > 0);
  await Promise.all(pending.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  process.exit();
}
