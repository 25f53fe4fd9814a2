import type { Scope } from "../check/scope";
import type { Expr, Type } from "../program";
import type * as syntax from "../syntax/tree";

export interface Use<Checked> {
  scope: Scope;
  checked: Checked;
}

/** What the checker made of each piece of text: once for every way in which the struct around it is used. */
export class Observed<Node, Checked> extends Map<Node, Use<Checked>[]> {
  record(scope: Scope, node: Node, checked: Checked): Checked {
    if (!this.get(node)?.push({ scope, checked })) this.set(node, [{ scope, checked }]);
    return checked;
  }

  at(scope: Scope, node: Node): Checked | undefined {
    return this.get(node)?.find((use) => use.scope.struct === scope.struct)?.checked;
  }
}

export class Observations {
  readonly types = new Observed<syntax.Type, Type>();
  readonly exprs = new Observed<syntax.Expr, Expr>();
}
