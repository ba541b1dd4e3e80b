/** A reader that has seen enough, such as `head`, closes its pipe. The run goes on, and still writes its files. */
export function outliveClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
}

/** Ends the process without freeing its memory piece by piece. A pipe may still be taking what was written to it. */
export async function exitOnceFlushed(): Promise<void> {
  const pending = [process.stdout, process.stderr].filter(({ writableLength }) => writableLength > 0);
  await Promise.all(pending.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  process.exit();
}
