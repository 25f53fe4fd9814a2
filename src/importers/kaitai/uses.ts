// Which type is read by which, and what follows from that for each.
import { isName, nodesOf } from "./formula";
import type { Library } from "./library";
import { familyOf, formulasOf, isBounded, isTrimmed, topOf, type Attribute, type TypeSpec } from "./spec";

export class Uses {
  /** All those of the main file, and those of other files that they read. */
  readonly types: Set<TypeSpec>;
  /** The type whose members stand at the top of the layout. */
  readonly root?: TypeSpec;
  /** May be read in a part of the data, and not in the whole of the file or of what a process gave. */
  readonly windowed: Set<TypeSpec>;
  /** May be read from what a process gave. */
  readonly transformed: Set<TypeSpec>;
  /** May be read in a stream that a terminator or padding was taken off. */
  readonly trimmed: Set<TypeSpec>;
  /** May be read for each element of an array. */
  readonly repeated: Set<TypeSpec>;
  /** Needs its file's `_root`, which is not the layout's. */
  private readonly rootUsers: Set<TypeSpec>;
  private readonly readers = new Map<TypeSpec, Attribute[]>();
  private readonly targets = new Map<Attribute, TypeSpec[]>();

  constructor(library: Library) {
    const { top } = library.main;
    this.types = new Set(familyOf(top));
    for (const type of this.types) {
      for (const attribute of [...type.seq, ...type.instances]) {
        const read = attribute.cases.flatMap((arm) => (arm.type.kind === "user" ? library.type(type, arm.type) : []));
        this.targets.set(attribute, [...new Set(read)]);
        for (const target of new Set(read)) {
          this.types.add(target);
          this.readers.set(target, this.readersOf(target)).get(target)?.push(attribute);
        }
      }
    }
    // Where another file reads the main one, `_root` starts anew, so that cannot be the layout's root.
    const startsAnew =
      this.readersOf(top).some(({ owner }) => topOf(owner) !== top) && familyOf(top).some(mentionsRoot);
    this.root = top.params.length > 0 || startsAnew ? undefined : top;

    this.transformed = this.spread(({ process }, above) => above || Boolean(process));
    this.trimmed = this.spread((attribute, above) => above || isTrimmed(attribute));
    this.repeated = this.spread(({ repeat }, above) => above || Boolean(repeat));
    this.windowed = this.spread(
      (attribute, above) =>
        !attribute.process && (isBounded(attribute) || (attribute.io ? !this.readsWholeFile(attribute) : above)),
      this.root ? [] : [top],
    );
    this.rootUsers = new Set([...this.types].filter((type) => topOf(type) !== this.root && mentionsRoot(type)));
    for (const type of this.rootUsers)
      for (const { owner } of this.readersOf(type)) if (topOf(owner) === topOf(type)) this.rootUsers.add(owner);
  }

  readersOf(type: TypeSpec): Attribute[] {
    return this.readers.get(type) ?? [];
  }

  targetsOf(attribute: Attribute): TypeSpec[] {
    return this.targets.get(attribute) ?? [];
  }

  /** Whether `io: _root._io` is just where an offset counts from anyway. */
  readsWholeFile({ io, owner }: Attribute): boolean {
    const isRootStream = io?.expr.kind === "member" && io.expr.name === "_io" && isName(io.expr.parts[0], "_root");
    return isRootStream && topOf(owner) === this.root && !this.transformed.has(owner);
  }

  /** The top of a file is its own `_root`, unless the file reads it again. */
  takesRoot(type: TypeSpec): boolean {
    const isReadFromWithin = (): boolean => this.readersOf(type).some(({ owner }) => topOf(owner) === type);
    return this.rootUsers.has(type) && (type.outer !== undefined || isReadFromWithin());
  }

  /** Some field gives it another `_parent` than the type that reads it. */
  takesParent(type: TypeSpec): boolean {
    return type !== this.root && this.readersOf(type).some(({ parent }) => parent);
  }

  /** The types that have a property, which each attribute gives or passes on to those that it reads. */
  private spread(gives: (attribute: Attribute, above: boolean) => boolean, first: TypeSpec[] = []): Set<TypeSpec> {
    const found = new Set(first);
    const passOn = (type: TypeSpec, above: boolean): void => {
      for (const attribute of [...type.seq, ...type.instances])
        if (gives(attribute, above)) for (const target of this.targetsOf(attribute)) found.add(target);
    };
    for (const type of this.types) passOn(type, false);
    for (const type of found) passOn(type, true);
    return found;
  }
}

function mentionsRoot(type: TypeSpec): boolean {
  const { endian } = type;
  const formulas = [...type.seq, ...type.instances].flatMap(formulasOf);
  if (typeof endian === "object" && endian.owner === type) formulas.push(endian.on);
  return formulas.some(({ expr }) =>
    nodesOf(expr).some((node) => (node.kind === "name" || node.kind === "member") && node.name === "_root"),
  );
}
