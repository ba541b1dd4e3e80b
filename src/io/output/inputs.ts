import { identityOf } from "../files.js";

/** The files that a run reads, under whatever path, link or case they are reached. */
export class Inputs {
  private readonly identities: ReadonlySet<string | undefined>;

  constructor(files: readonly string[]) {
    this.identities = new Set([...new Set(files)].flatMap((file) => identityOf(file) ?? []));
  }

  has(file: string): boolean {
    return this.identities.has(identityOf(file));
  }
}
