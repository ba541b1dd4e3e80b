import { expect, test } from "vitest";
import { compositeMesh } from "../../src/fem/composite-mesh.js";
import { boxMesh } from "../../src/mesh/box.js";
import { Simplex } from "../../src/mesh/simplex.js";
import { expectClose, fc, packagePath, solved, unitBox } from "../helpers.js";

test("a composite mesh fills the domain, and has no cracks", () => {
  const choice = [fc.constantFrom(2, 3), fc.integer({ min: 1, max: 3 }), fc.uniqueArray(fc.nat(7), { maxLength: 3 })];
  fc.assert(
    fc.property(...choice, (dimension, refine, cells) => {
      const { box, ...rest } = unitBox(dimension, 2);
      const parent = boxMesh({ ranges: box, ...rest });
      const { mesh, parentSide } = compositeMesh(parent, Int32Array.from(cells), refine);
      let measure = 0;
      for (let cell = 0; cell < mesh.topology.cellCount; cell++)
        measure += new Simplex(dimension).setCell(mesh, cell).data[Simplex.LAYOUT.measure];
      expect(measure).toBeCloseTo(1, 12);
      const outer = parent.topology.boundary;
      expect(mesh.topology.boundary.every((side) => outer.includes(parentSide[side]))).toBe(true);
    }),
    { numRuns: 20 },
  );
});

test.each([2, 3])(
  "in %dD, composite meshes hold what their elements can, under mixed conditions",
  async (dimension) => {
    const { errors, subdomains } = await solved({
      mesh: unitBox(dimension, 2, 3),
      element: "P2",
      problem: { type: "elliptic", exact: { u: "x^2 - 3*x*y" }, boundary: [{ on: "right", neumann: "exact" }] },
      method: { name: "composite-meshes", subdomains: 4, overlap: 0 },
    });
    expect(subdomains).toBe(4);
    expect(errors.u.h1).toBeLessThan(1e-10);
  },
);

test("on a curved, unstructured mesh they come close to the fine solution", async () => {
  const config = {
    mesh: {
      file: packagePath("configs", "cylinder.msh"),
      refine: 2,
      curves: [{ on: "cylinder", circle: { center: [0.2, 0.2], radius: 0.05 } }],
    },
    problem: scalarWithReaction(),
  };
  const composite = await solved({ ...config, method: { name: "composite-meshes", subdomains: 2, overlap: 2 } });
  const whole = await solved({ ...config, method: { name: "multilevel" } });
  expectClose(composite.norms.u.h1, whole.norms.u.h1, 1e-3);
});

function scalarWithReaction() {
  return {
    type: "custom",
    fields: { u: { test: "v" } },
    residual: "dot(grad(u), grad(v)) + 50*lag(u)*u*v",
    boundary: [{ on: "cylinder", dirichlet: { u: 1 } }],
  };
}
