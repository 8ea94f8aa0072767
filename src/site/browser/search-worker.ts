import { Searching } from "../core/searching.ts";
import { expose } from "./expose.ts";

expose((snapshot) => new Searching(snapshot));
