import fc from "fast-check";

const joined = (parts) => parts.join("");

const ATOMS = String.raw`a a b b A / 1 . \. \d \w \W \S [ab] [^a] [^/] [a-c1] [[:upper:]] [[:^lower:]1] \x61 é`.split(
  " ",
);
const QUANTIFIERS = ["", "", "", "", "?", "*", "+", "??", "*?", "+?", "{2}", "{0,2}", "{1,2}?", "{2,}", "{0}"];

/** Patterns over so few letters that random subjects often match. */
const patternsWith = ({ atoms = [], anchors = [], openings = [], quantifiers = [] }) =>
  fc.letrec((tie) => ({
    choice: fc.array(tie("sequence"), { minLength: 1, maxLength: 2 }).map((options) => options.join("|")),
    sequence: fc.array(tie("item"), { maxLength: 3 }).map(joined),
    item: fc.oneof(
      { weight: 9, arbitrary: fc.tuple(tie("atom"), fc.constantFrom(...QUANTIFIERS, ...quantifiers)).map(joined) },
      { weight: 1, arbitrary: fc.constantFrom("^", "$", "\\A", "\\z", "(?i)", "(?-i)", "(?-s)", ...anchors) },
    ),
    atom: fc.oneof(
      { maxDepth: 2, depthIdentifier: "atom" },
      { weight: 2, arbitrary: fc.constantFrom(...ATOMS, ...atoms) },
      fc.tuple(fc.constantFrom("(", "(", "(?:", "(?i:", ...openings), tie("choice"), fc.constant(")")).map(joined),
    ),
  })).choice;

/** Well-formed patterns of the basic subset. */
export const patterns = patternsWith({});

const LOOKS = {
  atoms: ["(?<=a)", "(?<!a|b/)", "(?<=^a|[ab]{2})", "[ab]++"].map((atom) => `(?:${atom})`),
  anchors: ["\\b", "\\B", "\\Z"],
  openings: ["(?=", "(?!", "(?!"],
};

/** Well-formed patterns with the further constructs that the automata cover. */
export const lookaroundPatterns = patternsWith(LOOKS);

/** Patterns of the full subset. Some are malformed, as where a group that is referred to is missing. */
export const fullPatterns = patternsWith({
  atoms: [...LOOKS.atoms, "\\1", "\\1", "\\2", "\\g{-1}", "\\Qa.\\E", "[a-zA-Z-_0-9]"],
  anchors: LOOKS.anchors,
  openings: [...LOOKS.openings, "(", "(?>", "(?<=", "(?<!"],
  quantifiers: ["*+", "++", "?+", "{1,2}+"],
});

const TOKENS = String.raw`a B 1 - - ] ] [ [ [^ ( ) ) (? (?: (?i) (?<n> (?P<m> { } {1} {1,2} {, , : :] [: [:alpha:] = . * + ? | ^ $ \ \d \h \v \e \x \x41 \x{42} \- \] \Q \E \b \B \Z \1 \k<n> (?P=n) (?= (?! (?<= (?> \i \u \w \R (?z) [:<:]`;

/** Mostly malformed. */
export const tokenSoup = fc.array(fc.constantFrom(...TOKENS.split(" ")), { minLength: 1, maxLength: 6 }).map(joined);

const RARE_TOKENS = String.raw`a 8 ( ) ) (a) (?<n>a) [ ] * + ? | # \x{100} \12 \400 \0 \g<1> \g+1 \k{n} \K \N{ \c \o{7} \p \pL \p{Lu} \p{^Greek} \P{Foo} (?x) (?^) (?m) (?# (?| (?(1) (?(?=a) (?R) (?1) (?&n) (?C1) (*F) (*:a) (*pla: (*ttl)`;

/** Mostly malformed, and with constructs that are in no subset. */
export const rareTokenSoup = fc
  .array(fc.constantFrom(...RARE_TOKENS.split(" ")), { minLength: 1, maxLength: 4 })
  .map(joined);

/** Byte strings. */
export const subjects = fc.array(fc.constantFrom(..."aaabbAB/1.-]:{}\n\xa0", "\xc3\xa9"), { maxLength: 6 }).map(joined);
