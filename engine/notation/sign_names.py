"""The signs that LaTeX and amssymb name, by class: each command, then its character.

Scarab shows and exports these, and computes with few. Where several commands share a character,
the first is the one that is written.
"""


def _pairs(text: str) -> dict[str, str]:
    words = text.split()
    return dict(zip(words[::2], words[1::2], strict=True))


BINARY = _pairs(
    "ast ∗ div ÷ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ uplus ⊎ sqcap ⊓ sqcup ⊔ vee ∨ wedge ∧ "
    "setminus ∖ smallsetminus ∖ wr ≀ diamond ⋄ bigtriangleup △ bigtriangledown ▽ triangleleft ◁ "
    "triangleright ▷ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘ odot ⊙ bigcirc ◯ amalg ⨿ dotplus ∔ "
    "ltimes ⋉ rtimes ⋊ boxplus ⊞ boxminus ⊟ boxtimes ⊠ boxdot ⊡ circledast ⊛ circledcirc ⊚ "
    "barwedge ⊼ veebar ⊻ Cap ⋒ Cup ⋓ curlywedge ⋏ curlyvee ⋎ divideontimes ⋇ lhd ⊲ rhd ⊳ "
    "unlhd ⊴ unrhd ⊵ vartriangleleft ⊲ vartriangleright ⊳ trianglelefteq ⊴ trianglerighteq ⊵ "
    "dagger † dag † ddagger ‡ ddag ‡ leftthreetimes ⋋ rightthreetimes ⋌"
)
RELATIONS = _pairs(
    "equiv ≡ sim ∼ thicksim ∼ simeq ≃ approx ≈ thickapprox ≈ cong ≅ asymp ≍ doteq ≐ propto ∝ "
    "varpropto ∝ ll ≪ gg ≫ lll ⋘ ggg ⋙ prec ≺ succ ≻ preceq ⪯ succeq ⪰ subset ⊂ supset ⊃ "
    "subseteq ⊆ supseteq ⊇ subsetneq ⊊ supsetneq ⊋ sqsubset ⊏ sqsupset ⊐ sqsubseteq ⊑ "
    "sqsupseteq ⊒ Subset ⋐ Supset ⋑ ni ∋ owns ∋ notin ∉ vdash ⊢ dashv ⊣ models ⊨ vDash ⊨ Vdash ⊩ "
    "perp ⟂ mid ∣ shortmid ∣ nmid ∤ parallel ∥ nparallel ∦ bowtie ⋈ Join ⋈ smile ⌣ frown ⌢ "
    "lesssim ≲ gtrsim ≳ lessapprox ⪅ gtrapprox ⪆ lessgtr ≶ gtrless ≷ triangleq ≜ approxeq ≊ "
    "backsim ∽ eqsim ≂ circeq ≗ doteqdot ≑ risingdotseq ≓ fallingdotseq ≒ nless ≮ ngtr ≯ nleq ≰ "
    "ngeq ≱ nsim ≁ ncong ≇ nsubseteq ⊈ nsupseteq ⊉ nvdash ⊬ preccurlyeq ≼ succcurlyeq ≽ "
    "therefore ∴ because ∵ pitchfork ⋔ leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ "
    "Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ "
    "Longrightarrow ⟹ implies ⟹ Longleftarrow ⟸ impliedby ⟸ Longleftrightarrow ⟺ iff ⟺ mapsto ↦ "
    "longmapsto ⟼ hookrightarrow ↪ hookleftarrow ↩ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ "
    "Downarrow ⇓ Updownarrow ⇕ nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ rightharpoonup ⇀ "
    "rightharpoondown ⇁ leftharpoonup ↼ leftharpoondown ↽ rightleftharpoons ⇌ leftrightharpoons ⇋ "
    "rightleftarrows ⇄ leftrightarrows ⇆ rightrightarrows ⇉ leftleftarrows ⇇ twoheadrightarrow ↠ "
    "twoheadleftarrow ↞ rightarrowtail ↣ rightsquigarrow ⇝ leadsto ⇝ nrightarrow ↛ nleftarrow ↚ "
    "nRightarrow ⇏ nLeftrightarrow ⇎ curvearrowright ↷ curvearrowleft ↶ circlearrowright ↻ "
    "circlearrowleft ↺ upharpoonright ↾ restriction ↾ multimap ⊸"
)
ORDINARY = _pairs(
    "forall ∀ exists ∃ nexists ∄ emptyset ∅ varnothing ∅ aleph ℵ beth ℶ gimel ℷ wp ℘ imath ı "
    "jmath ȷ top ⊤ intercal ⊺ bot ⊥ angle ∠ measuredangle ∡ sphericalangle ∢ triangle ▵ "
    "vartriangle ▵ triangledown ▿ square □ Box □ blacksquare ■ lozenge ◊ Diamond ◊ bigstar ★ "
    "blacktriangle ▴ flat ♭ natural ♮ sharp ♯ clubsuit ♣ diamondsuit ♢ heartsuit ♡ spadesuit ♠ "
    "surd √ mho ℧ eth ð complement ∁ checkmark ✓ varkappa ϰ digamma ϝ backprime ‵ vdots ⋮ S § "
    "P ¶ pounds £ backslash \\ diagup ╱ diagdown ╲ Finv Ⅎ"
)
DOTS = _pairs("ldots … dots … dotsc … dotso … cdots ⋯ dotsb ⋯ dotsm ⋯ dotsi ⋯ ddots ⋱")
OPENING = _pairs("langle ⟨ lfloor ⌊ lceil ⌈ ulcorner ⌜ llcorner ⌞")
CLOSING = _pairs("rangle ⟩ rfloor ⌋ rceil ⌉ urcorner ⌝ lrcorner ⌟")
BIG_OPERATORS = _pairs(
    "sum ∑ prod ∏ coprod ∐ int ∫ intop ∫ smallint ∫ iint ∬ iiint ∭ iiiint ⨌ oint ∮ ointop ∮ "
    "bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ bigodot ⨀ biguplus ⨄ bigsqcup ⨆"
)
# Letters that LaTeX has in text only.
TEXT_LETTERS = _pairs("l ł L Ł o ø O Ø ae æ AE Æ oe œ OE Œ aa å AA Å ss ß i ı j ȷ copyright ©")
