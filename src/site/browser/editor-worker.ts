import { Drafting } from "../core/drafting.ts";
import { expose } from "./expose.ts";

expose((snapshot) => new Drafting(snapshot));
