import { describe, expect, test } from "vitest";
import { add, jetVariable, multiply, number, variable } from "../../src/expression/scalar.js";
import { publicAddress, queueSettings, withoutCredentials } from "../../src/runtime/queue/address.js";
import { openParcel } from "../../src/runtime/queue/host.js";
import { pack, packInParts, unpack } from "../../src/runtime/queue/packing.js";
import { PartStore } from "../../src/runtime/queue/part-store.js";
import { toSharedFloat64 } from "../../src/support/arrays.js";
import { fc } from "../helpers.js";

function received(value) {
  const { root, parts } = packInParts(value);
  return openParcel(root, parts);
}

describe("packing", () => {
  test("keeps every bit of plain data, wherever the bytes lie", () => {
    const leaf = fc.oneof(fc.double(), fc.string(), fc.constant(undefined), fc.float64Array(), fc.uint8Array());
    const data = fc.array(fc.oneof(leaf, fc.array(leaf), fc.dictionary(fc.constantFrom("a", "b", "1"), leaf)));
    fc.assert(
      fc.property(data, fc.nat(7), (value, shift) => {
        expect(unpack(Buffer.concat([Buffer.alloc(shift), pack(value)]).subarray(shift))).toEqual(value);
      }),
    );
    expect(unpack(pack([0, -0, Number.NaN, -Infinity, null]))).toEqual([0, -0, Number.NaN, -Infinity, null]);
  });

  test("keeps the nodes of a formula shared", () => {
    let node = variable("x");
    for (let level = 0; level < 60; level++) node = multiply(node, node);
    const { operands } = received({ node }).node;
    expect(operands[0] === operands[1]).toBe(true);
  });

  test("names a part by its content, and not by its id", () => {
    const values = toSharedFloat64(new Float64Array(1000));
    const mesh = { id: "mesh#0.0", coordinates: new Float64Array(1000).fill(1) };
    const task = { mesh, form: { id: "form#0.1", foreign: { mesh, values } } };
    const before = packInParts(task).parts;
    values[7] = 1;
    const fresh = [...packInParts(task).parts.keys()].filter((digest) => !before.has(digest));
    // The array and the form; not the mesh.
    expect([before.size, fresh.length]).toEqual([4, 2]);
    expect(received(task).form.foreign.values[7]).toBe(1);
    expect(received({ a: mesh, b: { ...mesh, box: 1 } }).b.box).toBe(1);
  });

  test("refuses what is not plain data, and bytes that are cut short", () => {
    for (const value of [new Map(), () => 1, 1n]) expect(() => pack({ value })).toThrow("cannot travel");
    const bytes = pack({ values: new Float64Array(4) });
    for (let length = 0; length < bytes.length; length++)
      expect(() => unpack(bytes.subarray(0, length))).toThrow("malformed");
    expect(() => unpack(pack(JSON.parse('{"__proto__": 1}')))).toThrow("malformed");
  });

  const jet = { field: "u", component: 0, role: "value", derivative: [0], atCentroid: false };
  test.each([
    ["op", { op: "constructor", operands: [number(1)] }],
    ["op", { op: "number", value: "1" }],
    ["op", { op: "add", operands: ["text", number(1)] }],
    ["derivative", add(variable("x"), jetVariable({ ...jet, derivative: ["0] + text["] }))],
    ["dimension", { dimension: "2] + text[" }],
    ["refine", { refine: 1.5 }],
    ["element", { element: "constructor" }],
  ])("refuses a bad %s anywhere in a task", (key, value) => {
    expect(() => received({ parameters: [{ id: "form", value }] })).toThrow(`invalid "${key}"`);
  });
});

test("old parts are dropped beyond a size, and those in use never", () => {
  const store = new PartStore();
  for (const name of ["mesh", "old", "newer", "mesh", "latest"]) store.use(name, name, 200 * 2 ** 20);
  expect(store.trim(2)).toEqual(["old"]);
  expect(store.get("mesh")).toBe("mesh");
});

describe("the address", () => {
  test("takes its password and TLS from the URL or from the environment", () => {
    const environment = { PATCHFEM_QUEUE_PASSWORD: "other", PATCHFEM_QUEUE_TLS: "1" };
    const full = queueSettings("rediss://me:p%40ss@[::1]:7000/3", 5, { PATCHFEM_QUEUE_PASSWORD: "other" });
    expect(full).toMatchObject({ host: "::1", port: 7000, database: 3, isTls: true, username: "me", password: "p@ss" });
    expect(publicAddress(full)).toBe("rediss://[::1]:7000/3");
    expect(queueSettings("redis://node", 5, environment)).toMatchObject({ port: 6379, isTls: true, password: "other" });
  });

  test.each([
    "",
    "node:6379",
    "http://:secret@node",
    "redis://",
    "redis://:secret/x@node",
    "redis://:secret%@node",
    "redis://node?password=secret",
    "redis://secret@node",
  ])("%j is refused without being quoted", (text) => {
    expect(() => queueSettings(text, 5, {})).toThrow(/^--queue: (?!.*secret)/);
  });

  test("loses its password in a message", () => {
    expect(withoutCredentials("Unknown argument: redis://u:a b@c@node:1")).toBe("Unknown argument: redis://***@node:1");
  });
});
