export { follow, ownPath } from "../follow.ts";
