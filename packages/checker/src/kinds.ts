// Takes up the kinds that advice proposes for undeclared symbols. They stay marked as inferred.
import type { Inferrer, KindProposal } from "@qderive/advice";
import { declare, ifMeaningful, type Missing, type Scope, type VariableKind } from "@qderive/meaning";
import { nameToLatex, parseDirective, wholeOf, type Name, type Span } from "@qderive/syntax/internal";
import type { KindFinding } from "./findings.js";

export class InferredKinds {
  private readonly taken = new Map<string, KindProposal & { span: Span }>();
  private readonly kindsOfName = new Map<string, Set<VariableKind>>();
  private readonly defined = new Set<string>();

  constructor(readonly inferrer: Inferrer) {}

  get findings(): KindFinding[] {
    return [...this.taken.values()].map((own) => {
      const key = nameToLatex(own.name);
      return { ...own, declarable: !this.defined.has(key) && !own.misleads && this.kindsOfName.get(key)!.size === 1 };
    });
  }

  /** A directive for a name that the document defines would turn that definition into a claim. */
  noteDefinition(name: Name): void {
    this.defined.add(nameToLatex(name));
  }

  /** The scope with what is missing, or undefined if nothing is proposed for it. */
  supply(missing: Missing, span: Span, scope: Scope): Scope | undefined {
    const proposal = this.inferrer.propose(missing, span);
    const declared = proposal && ifMeaningful(() => this.declared(proposal, span, scope));
    if (!declared) return undefined;
    const { inference, name, kind } = proposal;
    if (!this.taken.has(inference.directive)) this.taken.set(inference.directive, { ...proposal, span });
    this.kindsOfName.set(
      nameToLatex(name),
      (this.kindsOfName.get(nameToLatex(name)) ?? new Set<VariableKind>()).add(kind),
    );
    return declared;
  }

  private declared({ inference, constant }: KindProposal, span: Span, scope: Scope): Scope {
    const directive = parseDirective(wholeOf(inference.directive));
    const ready = (constant && !scope.find(constant) && this.supply({ name: constant }, span, scope)) || scope;
    let result = scope;
    if (directive.kind === "declare")
      declare(directive, ready.viewed({ inferring: inference }), (next) => (result = next));
    return result.viewed({ inferring: undefined });
  }
}
