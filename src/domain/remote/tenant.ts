import { numberingOf } from "../../fem/space.js";
import { type Letters, type Premises, shareOf, type Tenant } from "../../runtime/cluster.js";
import { malformed } from "../../runtime/queue/vetting.js";
import type { AnyTask } from "../../runtime/task.js";
import { listAt, range, remember } from "../../support/arrays.js";
import { mapValues } from "../../support/records.js";
import { onParts, withOperands } from "../algebra.js";
import { type Access, type Output, settling } from "../exchange.js";
import { type Ownership, offsetsOf } from "../ownership.js";
import type { Routes } from "../routes.js";
import { holdersOf, itemsOf, landShares, localOwnership, localRoutes, RemoteRuns, sharesFor } from "./letters.js";
import type { AlgebraOrder, Letter, Reference, SubdomainAnswer, SubdomainNote, SubdomainOrder } from "./orders.js";
import { crossesMembers, subdomainsOf } from "./orders.js";

const NOTHING = new Float64Array(0);

/** A member's side of the tasks on a cluster. Its threads run them as the coordinator's would, on its own parts. */
export class SubdomainTenant implements Tenant {
  /** These go by whether the coordinator has the vector. */
  private readonly ownerships = [0, 1].map(() => new WeakMap<Ownership, Ownership>());
  private readonly routes = [0, 1].map(() => new WeakMap<Routes, Routes>());
  /** The others' letters, if they are inputs. */
  private received: readonly (Letter | undefined)[] = [];
  /** What is left to do if they are outputs. */
  private land?: (letters: readonly (Letter | undefined)[]) => Promise<void>;

  constructor(
    private readonly premises: Premises,
    private readonly tasks: readonly AnyTask[],
  ) {}

  async receive(given: Letters): Promise<void> {
    const [letters, { land }] = [given as (Letter | undefined)[], this];
    [this.received, this.land] = [land ? [] : letters, undefined];
    await land?.(letters);
  }

  async answer(given: unknown, note: unknown): Promise<{ answer?: unknown; letters?: Letters }> {
    const order = given as AlgebraOrder | SubdomainOrder;
    const task = this.tasks.find(({ name }) => name === order?.task);
    if (!task?.travels) throw malformed("it names no task that workers do");
    if (!("layout" in order)) return { answer: await this.onParts(task, order) };
    const told = note as SubdomainNote;
    return told === "send inputs" ? { letters: this.inputsForOthers(order) } : this.map(task, order, told);
  }

  private onParts(task: AnyTask, order: AlgebraOrder): Promise<unknown[]> {
    const { premises } = this;
    const [{ spec, affinity }, ownership] = [order, this.localOwnership(order.ownership, false)];
    const size = offsetsOf(ownership, spec).first(ownership.count);
    const operands = withOperands(order, (number, isNew) => premises.holding(number, isNew ? size : undefined));
    const only = itemsOf(premises.bounds, premises.member, ownership.count);
    return premises.run(onParts(task, { spec, ownership, ...operands }, { size, affinity, only }), true);
  }

  private inputsForOthers(order: SubdomainOrder): Letters {
    const held = Object.entries(order.inputs).filter(([, reference]) => crossesMembers(reference, order.layout));
    const inputs = mapValues(Object.fromEntries(held), (reference) => this.open(reference, order));
    return this.lettersBy((other) => mapValues(inputs, (access) => sharesFor(access, this.subdomainsOf(other, order))));
  }

  private async map(
    task: AnyTask,
    order: SubdomainOrder,
    fromHome: Letter,
  ): Promise<{ answer: unknown; letters: Letters }> {
    const { premises } = this;
    const { member, bounds, spares } = premises;
    const { layout, parameters, isPinned, turn, turns } = order;
    const [only, home] = [this.subdomainsOf(member, order), bounds.length - 1];
    const withRemote = <T extends Access>(access: T): T & { remote: Float64Array } => ({
      ...access,
      remote: spares.take(numberingOf(access.routes.remoteStart, access.spec).size),
    });
    const remoteRunsOf = (access: Access, { place }: Reference): RemoteRuns =>
      new RemoteRuns(access, only, holdersOf(bounds, access.ownership.count, place === "home"));

    const inputs = mapValues(order.inputs, (reference, name) => {
      const access = withRemote(this.open(reference, order));
      const letters = range(home + 1).map((holder) => (holder === home ? fromHome : this.received[holder])?.[name]);
      if (reference.place === "home" || crossesMembers(reference, layout))
        remoteRunsOf(access, reference).read(letters);
      return access;
    });
    const outputs = mapValues(order.outputs, (reference): Output & { remote: Float64Array } => {
      const { values = NOTHING, ...access } = this.open(reference, order);
      const halo = reference.isSum ? spares.take(numberingOf(access.routes.haloStart, access.spec).size) : undefined;
      return withRemote({ ...access, values, halo, isFresh: reference.isFresh === true });
    });
    const input = { layout, parameters, inputs, outputs };
    const affinity = `${layout.id} ${turn}/${turns}`;
    const sizeOf = (index: number): number => listAt(layout.cells, only[index]).length;
    const results = await premises.run({ task, input, count: only.length, only, affinity, isPinned, sizeOf }, true);

    const written = mapValues(outputs, (output, name) => remoteRunsOf(output, order.outputs[name]).write());
    for (const { remote } of [inputs, outputs].flatMap(Object.values<{ remote: Float64Array }>))
      spares.giveBack(remote);
    this.land = (letters) => this.settle(order, outputs, letters);
    const letterTo = (holder: number): Letter => mapValues(written, (letters) => letters[holder]);
    const answer: SubdomainAnswer<unknown> = { results, letter: letterTo(home) };
    return { answer, letters: this.lettersBy(letterTo) };
  }

  /** Takes in what the others' subdomains have written, and then the halos. */
  private async settle(
    order: SubdomainOrder,
    outputs: Readonly<Record<string, Output>>,
    letters: readonly (Letter | undefined)[],
  ): Promise<void> {
    const { premises } = this;
    const { member, bounds } = premises;
    for (const [name, output] of Object.entries(outputs)) {
      if (order.outputs[name].place === "home") continue;
      for (const other of range(bounds.length - 1))
        if (other !== member) landShares(output, this.subdomainsOf(other, order), letters[other]?.[name]);
      if (!output.halo) continue;
      await premises.run(settling(output, order.layout.count, itemsOf(bounds, member, output.ownership.count)));
      premises.spares.giveBack(output.halo);
    }
  }

  /** For each other member, its letter unless that is empty. */
  private lettersBy(letterTo: (other: number) => Letter): Letters {
    const { member, bounds } = this.premises;
    return range(bounds.length - 1).map((other) => {
      const letter = other === member ? {} : letterTo(other);
      return Object.values(letter).some(Boolean) ? letter : undefined;
    });
  }

  private subdomainsOf(member: number, order: SubdomainOrder): Int32Array {
    return subdomainsOf(this.premises.bounds, member, order.layout.count, order);
  }

  private ownParts({ count }: Ownership, isAtHome: boolean): number[] {
    return isAtHome ? [0, 0] : shareOf(this.premises.bounds, this.premises.member, count);
  }

  private localOwnership(whole: Ownership, isAtHome: boolean): Ownership {
    return remember(this.ownerships[Number(isAtHome)], whole, () =>
      localOwnership(whole, this.ownParts(whole, isAtHome)),
    );
  }

  /** A vector as this member's tasks reach it. */
  private open({ spec, place, isFresh, isOwnOnly, ...whole }: Reference, { layout }: SubdomainOrder): Access {
    const { premises } = this;
    const isAtHome = typeof place !== "number";
    const ownership = this.localOwnership(whole.ownership, isAtHome);
    const routes = remember(this.routes[Number(isAtHome)], whole.routes, () => {
      const subdomains = shareOf(premises.bounds, premises.member, layout.count);
      return localRoutes(whole.routes, subdomains, this.ownParts(ownership, isAtHome));
    });
    if (isAtHome) return { spec, ownership, routes, isOwnOnly, values: place === "home" ? NOTHING : undefined };
    const size = offsetsOf(ownership, spec).first(ownership.count);
    return { spec, ownership, routes, isOwnOnly, values: premises.holding(place, isFresh ? size : undefined) };
  }
}
