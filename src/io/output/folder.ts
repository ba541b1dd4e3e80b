import { dirname, join } from "node:path";
import { InputError } from "../../support/errors.js";
import {
  entryAt,
  identityOf,
  moveAside,
  type PartialFile,
  prepareFolder,
  removeFile,
  removeIfEmpty,
  removePartialFiles,
} from "../files.js";
import { isRunning } from "../processes.js";
import { impliedRecord } from "./implied-record.js";
import { Inputs } from "./inputs.js";
import { foldedName } from "./names.js";
import { type Command, type FileRecord, type RecordedFile, readRecord, stampOf, writeRecord } from "./record.js";

/** A file that is being written changes more often than this. */
const ABANDONED_MILLISECONDS = 60_000;

const isIdle = ({ idleMilliseconds }: PartialFile): boolean => idleMilliseconds > ABANDONED_MILLISECONDS;

const MOVED_ASIDE = " is not a file that a run left, so it has been kept as ";

/** Whether a warning, perhaps of another process, is one of those of an `OutputFolder`. */
export function isAboutMovedFile(warning: string): boolean {
  return warning.includes(MOVED_ASIDE);
}

function fits(recorded: RecordedFile | undefined, stamp: string | undefined): boolean {
  return recorded !== undefined && stamp !== undefined && (recorded.stamp ?? stamp) === stamp;
}

/**
 * The folder of one run, which may hold the user's files too. Names are recorded before they are written, so that even
 * a killed run's files are known; and only what is recorded, and is no input, is ever replaced or removed.
 */
export class OutputFolder {
  /** Of the files that were moved out of the way. */
  readonly warnings: string[] = [];
  private readonly reserved: string[] = [];
  private readonly claimed = new Set<string>();

  constructor(
    readonly path: string,
    private readonly command: Command,
    private readonly inputs: Inputs = new Inputs([]),
  ) {}

  /** All that this run has claimed. */
  get files(): string[] {
    return [...this.claimed];
  }

  /** Refuses names that cannot be written, and changes nothing. */
  check(names: readonly string[]): void {
    for (const file of names.map((name) => join(this.path, name))) {
      if (this.inputs.has(file))
        throw new InputError(
          `${file}: the run reads this file, and would write over it. Rename it, or choose another --out`,
        );
      if (entryAt(file)?.isDirectory())
        throw new InputError(
          `${file}: the run writes a file here, but it is a folder. Move it, or choose another --out`,
        );
    }
  }

  /** Checks names before the work, and leaves them to the next `claim`. */
  reserve(names: readonly string[]): void {
    this.check(names);
    this.reserved.push(...names);
  }

  /** Makes the reserved names, and any further ones, free to be written. */
  claim(further: readonly string[] = []): void {
    const names = [...this.reserved.splice(0), ...further];
    if (names.length === 0) return;
    this.check(names);
    if (!entryAt(this.path)) prepareFolder(this.path);
    // The files are looked at before the record, so that one which another shard writes meanwhile is in it.
    const present = names.filter((name) => entryAt(join(this.path, name)));
    const stamps = present.map((name) => stampOf(join(this.path, name)));
    const record = this.record();
    for (const [k, name] of present.entries()) {
      if (fits(record.get(name) ?? this.recordedInOtherCase(record, name), stamps[k])) continue;
      const file = join(this.path, name);
      const aside = moveAside(file);
      if (aside) this.warnings.push(`${file}${MOVED_ASIDE}${aside}.`);
    }
    for (const name of names) {
      record.set(name, { command: this.command });
      this.claimed.add(name);
    }
    writeRecord(this.path, record);
  }

  /** Notes what the claimed files hold, so that a later run can tell whether the user has changed them. */
  seal(): void {
    const record = this.record();
    for (const name of this.claimed) {
      const stamp = stampOf(join(this.path, name));
      if (stamp) record.set(name, { command: this.command, stamp });
      else record.delete(name);
    }
    writeRecord(this.path, record);
  }

  /** After a failure: gives up the names that were never written, which the user may yet take. */
  abandon(): void {
    try {
      if (this.claimed.size > 0) this.seal();
    } catch {
      // The disk may be full, and the failure that led here is the one to report.
    }
  }

  /** Ends a run: what earlier runs of the command left, and this one has not replaced, would pass for its results. */
  finish(): void {
    this.removeRecorded(this.claimed);
    removePartialFiles(this.path, (partial) => isIdle(partial) || !isRunning(partial.pid));
    this.seal();
  }

  /** Ends one of several runs that write the same files, perhaps from other machines. None knows whose will stay. */
  finishShared(): void {
    removePartialFiles(this.path, isIdle);
  }

  /** Removes all that runs of the command have left, or `only` some of it, in a folder that no other run is writing to. */
  clear(only?: readonly string[]): void {
    if (!entryAt(this.path)) return;
    this.removeRecorded(new Set(only && [...this.record().keys()].filter((name) => !only.includes(name))));
    removePartialFiles(this.path, () => true);
  }

  private record(): FileRecord {
    return readRecord(this.path) ?? impliedRecord(this.path);
  }

  /** Where the file system ignores case, the entry under which this very file is recorded. */
  private recordedInOtherCase(record: FileRecord, name: string): RecordedFile | undefined {
    const identity = identityOf(join(this.path, name));
    return [...record].find(
      ([other]) => foldedName(other) === foldedName(name) && identityOf(join(this.path, other)) === identity,
    )?.[1];
  }

  /** A file that the user has changed, or has made an input, is the user's from now on. */
  private removeRecorded(kept: ReadonlySet<string>): void {
    const record = this.record();
    const stale = [...record].filter(([name, { command }]) => command === this.command && !kept.has(name));
    if (stale.length === 0) return;
    const keptFiles = new Set([...kept].map((name) => identityOf(join(this.path, name))));
    const subfolders = new Set<string>();
    for (const [name, recorded] of stale) {
      const file = join(this.path, name);
      record.delete(name);
      if (name.includes("/")) {
        if (!entryAt(dirname(file))?.isDirectory()) continue;
        subfolders.add(dirname(file));
      }
      if (fits(recorded, stampOf(file)) && !this.inputs.has(file) && !keptFiles.has(identityOf(file))) removeFile(file);
    }
    for (const subfolder of subfolders) {
      removePartialFiles(subfolder, () => true);
      removeIfEmpty(subfolder);
    }
    writeRecord(this.path, record);
  }
}
