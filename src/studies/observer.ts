/** Where a study of many solves tells of its course. */
export interface Observer {
  /** `done` of `total` solves are over; the note says what has just begun or ended. */
  progress(done: number, total: number, note: string): void;
  warn(message: string): void;
}
