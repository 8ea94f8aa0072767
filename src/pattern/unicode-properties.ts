// The names that PCRE2 takes in `\p{…}`: what `pcre2test -LP` and `-LS` list for 10.42, and Unicode's later additions.

const CATEGORY = /^(?:c[cfnos]?|l[clmotu&]?|m[cen]?|n[dlo]?|p[cdefios]?|s[ckmo]?|z[lps]?|any|x(?:an|ps|sp|uc|wd))$/;
const BIDI_CLASS = /^(?:bidi(?:class[:=])?|bc[:=])(?:a[ln]|bn?|cs|e[nst]|fsi|l|[lr][rl][eio]|nsm|on|pd[fi]|r|s|ws)$/;

const BINARY_PROPERTIES = `
ahex alpha alphabetic ascii asciihexdigit bidic bidicontrol bidim bidimirrored cased caseignorable
changeswhencasefolded changeswhencasemapped changeswhenlowercased changeswhentitlecased changeswhenuppercased ci cwcf
cwcm cwl cwt cwu dash defaultignorablecodepoint dep deprecated di dia diacritic ebase ecomp emod emoji emojicomponent
emojimodifier emojimodifierbase emojipresentation epres ext extendedpictographic extender extpict graphemebase
graphemeextend graphemelink grbase grext grlink hex hexdigit idc idcompatmathcontinue idcompatmathstart idcontinue
ideo ideographic ids idsb idsbinaryoperator idst idstart idstrinaryoperator idsu idsunaryoperator incb joinc
joincontrol loe logicalorderexception lower lowercase math mcm modifiercombiningmark nchar noncharactercodepoint
patsyn patternsyntax patternwhitespace patws pcm prependedconcatenationmark qmark quotationmark radical
regionalindicator ri sd sentenceterminal softdotted space sterm term terminalpunctuation uideo unifiedideograph upper
uppercase variationselector vs whitespace wspace xidc xidcontinue xids xidstart`;

const SCRIPTS = `
adlam adlm aghb ahom anatolianhieroglyphs arab arabic armenian armi armn avestan avst bali balinese bamu bamum bass
bassavah batak batk beng bengali berf beriaerfe bhaiksuki bhks bopo bopomofo brah brahmi brai braille bugi buginese
buhd buhid cakm canadianaboriginal cans cari carian caucasianalbanian chakma cham cher cherokee chorasmian chrs common
copt coptic cpmn cprt cuneiform cypriot cyprominoan cyrillic cyrl deseret deva devanagari diak divesakuru dogr dogra
dsrt dupl duployan egyp egyptianhieroglyphs elba elbasan elym elymaic ethi ethiopic gara garay geor georgian glag
glagolitic gong gonm goth gothic gran grantha greek grek gujarati gujr gukh gunjalagondi gurmukhi guru gurungkhema han
hang hangul hani hanifirohingya hano hanunoo hatr hatran hebr hebrew hira hiragana hluw hmng hmnp hung imperialaramaic
inherited inscriptionalpahlavi inscriptionalparthian ital java javanese kaithi kali kana kannada katakana kawi kayahli
khar kharoshthi khitansmallscript khmer khmr khoj khojki khudawadi kiratrai kits knda krai kthi lana lao laoo latin
latn lepc lepcha limb limbu lina linb lineara linearb lisu lyci lycian lydi lydian mahajani mahj maka makasar
malayalam mand mandaic mani manichaean marc marchen masaramgondi medefaidrin medf meeteimayek mend mendekikakui merc
mero meroiticcursive meroitichieroglyphs miao mlym modi mong mongolian mro mroo mtei mult multani myanmar mymr
nabataean nagm nagmundari nand nandinagari narb nbat newa newtailue nko nkoo nshu nushu nyiakengpuachuehmong ogam
ogham olchiki olck oldhungarian olditalic oldnortharabian oldpermic oldpersian oldsogdian oldsoutharabian oldturkic
olduyghur olonal onao oriya orkh orya osage osge osma osmanya ougr pahawhhmong palm palmyrene pauc paucinhau perm phag
phagspa phli phlp phnx phoenician plrd prti psalterpahlavi qaac qaai rejang rjng rohg runic runr samaritan samr sarb
saur saurashtra sgnw sharada shavian shaw shrd sidd siddham sidetic sidt signwriting sind sinh sinhala sogd sogdian
sogo sora sorasompeng soyo soyombo sund sundanese sunu sunuwar sylo sylotinagri syrc syriac tagalog tagb tagbanwa
taile taitham taiviet taiyo takr takri tale talu tamil taml tang tangsa tangut tavt tayo telu telugu tfng tglg thaa
thaana thai tibetan tibt tifinagh tirh tirhuta tnsa todhri todr tolongsiki tols toto tulutigalari tutg ugar ugaritic
unknown vai vaii vith vithkuqi wancho wara warangciti wcho xpeo xsux yezi yezidi yi yiii zanabazarsquare zanb zinh
zyyy zzzz`;

/** PCRE2 ignores case, spaces, hyphens and underscores in these names. */
export function isUnicodeProperty(written: string): boolean {
  const name = written.toLowerCase().replace(/^\s*\^|[\s_-]/g, "");
  const script = name.replace(/^(?:scx?|script(?:extensions)?)[:=]/, "");
  const isIn = (list: string, word: string): boolean => `${list} `.replaceAll("\n", " ").includes(` ${word} `);
  return CATEGORY.test(script) || BIDI_CLASS.test(name) || isIn(BINARY_PROPERTIES, script) || isIn(SCRIPTS, script);
}
