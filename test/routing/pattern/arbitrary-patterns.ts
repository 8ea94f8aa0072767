import fc from "fast-check";

const joined = (parts) => parts.join("");

const ATOMS = String.raw`a a b b A / 1 . \. \d \w \W \S [ab] [^a] [^/] [a-c1] [[:upper:]] [[:^lower:]1] \x61 é`.split(
  " ",
);
const QUANTIFIERS = ["", "", "", "", "?", "*", "+", "??", "*?", "+?", "{2}", "{0,2}", "{1,2}?", "{2,}", "{0}"];

/** Well-formed patterns of the subset, over so few letters that random subjects often match. */
export const patterns = fc.letrec((tie) => ({
  choice: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((options) => options.join("|")),
  sequence: fc.array(tie("item"), { maxLength: 3 }).map(joined),
  item: fc.oneof(
    { weight: 9, arbitrary: fc.tuple(tie("atom"), fc.constantFrom(...QUANTIFIERS)).map(joined) },
    { weight: 1, arbitrary: fc.constantFrom("^", "$", "\\A", "\\z", "(?i)", "(?-i)", "(?-s)") },
  ),
  atom: fc.oneof(
    { maxDepth: 2, depthIdentifier: "atom" },
    { weight: 2, arbitrary: fc.constantFrom(...ATOMS) },
    fc.tuple(fc.constantFrom("(", "(", "(?:", "(?i:"), tie("choice"), fc.constant(")")).map(joined),
  ),
})).choice;

const TOKENS = String.raw`a B 1 - - ] ] [ [ [^ ( ) ) (? (?: (?i) (?<n> (?P<m> { } {1} {1,2} {, , : :] [: [:alpha:] = . * + ? | ^ $ \ \d \h \v \e \x \x41 \x{42} \- \]`;

/** Mostly malformed. */
export const tokenSoup = fc.array(fc.constantFrom(...TOKENS.split(" ")), { minLength: 1, maxLength: 6 }).map(joined);

/** Byte strings. */
export const subjects = fc.array(fc.constantFrom(..."aaabbAB/1.-]:{}\n\xa0", "\xc3\xa9"), { maxLength: 6 }).map(joined);
