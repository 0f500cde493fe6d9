"""LaTeX's mathematics as it would be typed without it."""

import re

from facetcli.patterns import regex

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,200}+\}){0,200}+\}){0,5000}+\}"

_NOISE = regex(
    r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first|last)?(?:head|foot)|item)\b"
    r"(?:\[[^\]]{0,20}\])?"
    rf"|\\(?:cline|cmidrule(?:\(\w*\))?|[hv]?phantom|label|tag\*?|(?:row|cell)color|[hv]space\*?){GROUP}"
)
_SMALL_FRACTION = regex(
    r"\\(?:[tdcs]|nice)?frac\s*+(?:\{\s*+([-+0-9.]++)\s*+\}|([0-9]))"
    r"\s*+(?:\{\s*+([0-9]++)\s*+\}|([0-9]))"
)
_FRACTION = regex(rf"\\(?:[tdcs]|nice)?frac\s*+({GROUP})\s*+({GROUP})")
_WORDS = {
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), ">="),
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), "<="),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("quad", "qquad"), "\t"),
    **dict.fromkeys(("textbf", "mathbf", "bf", "textit", "mathit", "emph", "boldsymbol"), ""),
    **dict.fromkeys(("text", "textrm", "mathrm", "texttt", "mbox", "num", "ensuremath"), ""),
    **dict.fromkeys(("displaystyle", "textstyle", "relax", "nonumber", "notag"), ""),
    **dict.fromkeys(("left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr"), ""),
}
_BRACES = regex(r"(_\{[\w,]++\})|\\?[{}]")  # those of a subscript stay


def without_noise(text: str) -> str:
    """Text without rules, labels and spacing, none of which is printed as a character."""
    return _NOISE.sub("", text)


def plain_text(text: str) -> str:
    r"""A command that is not known stays, so that the row is refused rather than changed.

    >>> plain_text(r"$\frac{1}{2}\,x_{10} + 2 \cdot x_1 \geqslant 1$ \nonumber").split()
    ['1/2', 'x_{10}', '+', '2', '*', 'x_1', '>=', '1']
    """
    if "\\" not in text and "$" not in text:
        return text
    return as_plain(text)


def as_plain(text: str) -> str:
    """That of text which is known to be LaTeX."""
    text = without_noise(text).replace("$", "")
    # The space keeps 1\frac{1}{2} from turning into 11/2.
    text = _SMALL_FRACTION.sub(lambda f: f" {f[1] or f[2]}/{f[3] or f[4]} ", text)
    text = _FRACTION.sub(r" (\1)/(\2) ", text)
    text = re.sub(r"\\(?:left|right)\.|\\left\\\{|\\right\\\}", "", text)
    text = re.sub(r"\\([a-zA-Z]+)", lambda word: _WORDS.get(word[1], word[0]), text)
    text = re.sub(r"\\\\\s*$|\\[,;:! ()\[\]]|~", " ", text)
    text = _BRACES.sub(lambda found: found[1] or "", text)
    return re.sub(r"\\([&%#_])", r"\1", text)
