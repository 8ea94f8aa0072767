import type { Instruction, People, Person } from "./people.ts";
import { samePerson } from "./roles.ts";

export interface Rights {
  isAdmin(person: Person): boolean;
  ownsSome(person: Person): boolean;
  /** Owns every changed file, by more than a guess. */
  ownsAll(person: Person): boolean;
  mayHold(person: Person): boolean;
}

export interface FollowedInstructions {
  /** Those whose hold stands. */
  readonly holders: readonly Person[];
  readonly accepted: readonly number[];
}

/** Goes through the instructions in order, and ignores those that their author has no right to give. */
export function followInstructions({ instructions = [], author }: People, rights: Rights): FollowedInstructions {
  let holders: Person[] = [];
  const follow = ({ kind, by }: Instruction): boolean => {
    const others = holders.filter((holder) => !samePerson(holder, by));
    switch (kind) {
      case "hold":
        if (!samePerson(by, author) && !rights.mayHold(by)) return false;
        holders = [...others, by];
        return true;
      case "unhold": {
        const before = holders.length;
        // An admin ends everyone's hold, but not on their own change, where that would overrule a second admin.
        holders = !samePerson(by, author) && rights.isAdmin(by) ? [] : others;
        return holders.length < before;
      }
      case "withdraw":
        return rights.ownsSome(by) || rights.isAdmin(by);
      case "merge":
        return rights.ownsAll(by) || rights.isAdmin(by);
    }
  };
  const accepted = instructions.filter(follow).map(({ id }) => id);
  return { holders, accepted };
}
