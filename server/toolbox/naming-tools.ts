import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { type Area, Collection, type Edit, type Listing, type Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { identified, relabelled, tools } from "./tools.ts";

export type ConditionsEdit = (conditions: Conditions) => Conditions;

/** Stored things whose conditions name a tool. They hold its id, and are read with its present name. */
export abstract class NamingTools<Value extends object> extends Collection<Value> {
  /** A copy of a stored thing, with each set of conditions in it put through `change`. */
  protected abstract withConditions<Item extends Value>(item: Item, change: ConditionsEdit): Item;

  override async read(workspace: Workspace, id: string): Promise<Stored<Value>> {
    return (await this.#relabelled(workspace, [await super.read(workspace, id)]))[0];
  }

  override async list(workspace: Workspace, area: Area = ""): Promise<Listing<Value>> {
    const { items, damaged } = await super.list(workspace, area);
    return { items: await this.#relabelled(workspace, items), damaged };
  }

  /** With the names and ids that their files hold. */
  async listAsStored(workspace: Workspace, area: Area = ""): Promise<Stored<Value>[]> {
    return (await super.list(workspace, area)).items;
  }

  override async create(workspace: Workspace, value: Value, id?: string): Promise<Stored<Value>> {
    return super.create(workspace, await this.#identified(workspace, value), id);
  }

  override update(workspace: Workspace, id: string, change: Edit<Value>): Promise<Stored<Value>> {
    return super.update(workspace, id, async (stored) =>
      this.#identified(workspace, await change((await this.#relabelled(workspace, [stored]))[0])),
    );
  }

  #toolsIn(item: Value): Conditions[] {
    const named: Conditions[] = [];
    this.withConditions(item, (conditions) => {
      if (conditions.tool) named.push(conditions);
      return conditions;
    });
    return named;
  }

  async #relabelled<Item extends Value>(workspace: Workspace, items: Item[]): Promise<Item[]> {
    if (items.every((item) => this.#toolsIn(item).length === 0)) return items;
    const { items: all } = await tools.list(workspace);
    return items.map((item) => this.withConditions(item, (conditions) => relabelled(all, conditions)));
  }

  async #identified(workspace: Workspace, value: Value): Promise<Value> {
    const byName = new Map<string | undefined, Conditions>();
    for (const { tool, toolId } of this.#toolsIn(value)) {
      if (!toolId && !byName.has(tool)) byName.set(tool, await identified(workspace, { tool }));
    }
    return this.withConditions(value, (conditions) =>
      conditions.toolId ? conditions : { ...conditions, ...byName.get(conditions.tool) },
    );
  }
}
