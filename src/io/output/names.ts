/** Windows takes these for devices, whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(?=\.|$)/i;

/** File systems allow 255 bytes, and a file's name is longer while it is being written. */
const MAX_STEM_BYTES = 220;

export function isReservedName(name: string): boolean {
  return DEVICE.test(name);
}

/** Equal for names that some file system takes for one. */
export function foldedName(name: string): string {
  return name.normalize("NFD").toLowerCase().toUpperCase();
}

function portableStem(name: string): string {
  const letters = [...name.replace(DEVICE, "$1_")].slice(0, MAX_STEM_BYTES);
  while (Buffer.byteLength(letters.join("")) > MAX_STEM_BYTES) letters.pop();
  return letters.join("");
}

/** For each name, a file that is its own on every file system. Where possible that is the name with the extension. */
export function distinctFileNames(
  names: readonly string[],
  extension: string,
  besides: readonly string[] = [],
): Map<string, string> {
  const stems = new Map<string, string>();
  const taken = new Set(besides.map(foldedName));
  const take = (name: string, stem: string): void => {
    if (taken.has(foldedName(stem + extension))) return;
    taken.add(foldedName(stem + extension));
    stems.set(name, stem);
  };
  for (const name of names) if (portableStem(name) === name) take(name, name);
  for (const name of names)
    for (let number = 1; !stems.has(name); number++) take(name, portableStem(name) + (number > 1 ? `-${number}` : ""));
  return new Map(names.map((name) => [name, `${stems.get(name)}${extension}`]));
}
