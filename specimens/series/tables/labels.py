"""Which row a label means."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from specimens.printed.kanji import without_radicals
from specimens.printed.numbers import DASHES
from specimens.record.dictionary import SPECIMEN_ITEMS, TABLES
from specimens.series.paths import Target, parse_path, usual_targets
from specimens.series.rows import OWN_ROWS, STEEL_COLUMNS, SeriesRow, row_for, target_of
from specimens.series.tables import vocabulary
from specimens.text import Text
from specimens.vocabulary.choices import JOINT, WALL_BEAM

LONGEST = 120
DIRECTED_ROWS = ("peak_load", "peak_beam_load", "peak_drift", "failure_mode")
_compiled = cache(re.compile)  # on first use, since compiling every label would slow each start
_HEADING = re.compile(vocabulary.HEADINGS)
_PAIRS = {"lower_column": Text("column", "柱"), "right_beam": Text("beam", "梁")}  # the other copies it
_LETTER = "A-Za-zα-ωΑ-Ω"
_ONE_SYMBOL = rf"(?:[a-z]?[A-Zα-ωΑ-Ω]|[a-z])['′]?_?(?:[{_LETTER}\d]{{1,2}}|max|exp)?['′]?"
_SYMBOL = re.compile(rf"(?:(?<=[^{_LETTER}\s×'.])|[\s,:=]+)\(?({_ONE_SYMBOL}(?:\s*[×xX*]\s*{_ONE_SYMBOL})?)\)?$")
# Short words and symbols that change what a label means.
_NO_SYMBOL = re.compile(
    r"top|bar|dt|pos|neg|cal|p[tgwjs]\w?|N?min|N?max|[QPVM](c(al?)?|j\w?)|c[QPV]\w*|τ\w*|no|(?-i:d)", re.IGNORECASE
)
_OF_TEST = re.compile(r"\s*\(?(実験値|実験|test|exp\.?|measured)\)?$", re.IGNORECASE)
_BEAM_SYMBOL = re.compile(r"\b[QPV]_?[bg](max)?$")
_DEPTH_FIRST = re.compile(
    r"((?<![a-z])[dh]_?[cbgw]?|[柱梁]?(?:せい|成)|壁?高さ|depth|height)(\s*[×x*]\s*)"
    r"([bt]_?[cbgw]?(?![a-z])|[柱梁]?幅|壁?厚さ?|width|thickness)",
    re.IGNORECASE,
)
_FC = re.compile("(コンクリート(の?(圧縮)?強度)?|concrete(strength)?)?fc")
_BOTH_DIRECTIONS = re.compile(r"\(?(正\s*[/・,]?\s*負|\+\s*/\s*[-−]|±|positive\s*/\s*negative)\)?")
# Not the 正 of 補正, the 負 of 負担 or the pos of post-peak.
_STATED_DIRECTIONS = {
    direction: re.compile(
        rf"(?<![補修校訂適]){kanji}(側|方向|加力|載荷|時?(?!\w)|最大)|(?<![a-z]){word}(?![a-z])|\({sign}\)|{sign}$",
        re.IGNORECASE,
    )
    for direction, kanji, word, sign in (
        ("positive", "正", "pos(itive)?", r"\+"),
        ("negative", "負", "neg(ative)?", "[-−–]"),
    )
}


class Meaning(NamedTuple):
    key: str = ""  # empty for a row that is passed over
    part: str = ""  # a direction, or 0 or 1 for a half of the cell
    choices: tuple[str, ...] = ()  # the rows that it could be


def label_key(label: str) -> str:
    """Case, width, blanks and punctuation do not count."""
    text = unicodedata.normalize("NFKC", without_radicals(label[:LONGEST]))
    text = text.casefold().replace("’", "'").replace("′", "'")
    text = re.sub(r"(?<![a-z])([bt][cbw]?)\s*[x*]\s*(?=[dh])|(?<=[^\x00-\x7f])\s*[x*]\s*(?=[^\x00-\x7f])", r"\1×", text)
    return re.sub(r"[\s_.,:|›>/・()\[\]{}\-‐−–—]", "", re.sub(r"\sx\s", "×", text))


def is_depth_first(label: str) -> bool:
    """`D×b` or `高さ×厚さ`, where the rows have the width first."""
    return bool(_DEPTH_FIRST.search(unicodedata.normalize("NFKC", label[:LONGEST])))


def _shortened(label: str) -> Iterator[str]:
    """The label, then without each symbol that ends it."""
    text = _DEPTH_FIRST.sub(r"\3\2\1", unicodedata.normalize("NFKC", label[:LONGEST]).strip())
    yield label_key(text)
    for _symbols in range(3):
        match = _OF_TEST.search(text) or _SYMBOL.search(text)
        if not match or not match.start() or _NO_SYMBOL.fullmatch(match[1]):
            return
        text = text[: match.start()].strip()
        yield label_key(text)


def meaning_of(parts: Sequence[str], kind: str | None, remembered: Mapping[str, str]) -> Meaning | None:
    """`parts` are the label's cells, the group's first."""
    label = " ".join(parts)
    answer = remembered.get(label_key(label))
    if answer is not None and (not answer or any(row_for(answer, each) for each in _kinds(kind))):
        if answer not in DIRECTED_ROWS:
            return Meaning(answer)
        known = _meaning(tuple(parts), kind) or Meaning()
        return Meaning(answer, known.part if known.part in _STATED_DIRECTIONS else _stated_direction(label))
    return _meaning(tuple(parts), kind)


def _stated_direction(label: str) -> str:
    """In a label whose other words are not known. Empty if it states none, or both."""
    text = unicodedata.normalize("NFKC", label[:LONGEST]).strip()
    found = [direction for direction, pattern in _STATED_DIRECTIONS.items() if pattern.search(text)]
    return found[0] if len(found) == 1 and not _BOTH_DIRECTIONS.search(text) else ""


def _kinds(kind: str | None) -> tuple[str, ...]:
    return (kind,) if kind else (JOINT, WALL_BEAM)


@lru_cache(maxsize=4096)
def _meaning(parts: tuple[str, ...], kind: str | None) -> Meaning | None:
    label = " ".join(parts)
    if not label or len(label) > LONGEST:
        return None
    if found := _undirected(label, kind):
        return found
    for rest, direction in _without_direction(label):
        if (found := _undirected(rest, kind)) and (found.key in DIRECTED_ROWS or "peak_load" in found.choices):
            return found._replace(part=direction)
    if len(parts) > 1 and _HEADING.fullmatch(label_key(parts[0])):
        return _meaning(parts[1:], kind)
    if re.fullmatch(vocabulary.CALCULATED, label_key(label)):
        return Meaning()
    # A group's label is carried down over blanks, also past its last row.
    if len(parts) > 1 and (last := _meaning(parts[1:], kind)) and _stands_alone(last.key, parts[0]):
        return last
    return None


def _stands_alone(key: str, group: str) -> bool:
    is_plain_group = re.fullmatch("柱|梁|接合部|壁|コンクリート|column|beam|joint|wall|concrete", label_key(group))
    alone = ("shape", "storey_height", "axial_ratio", "failure_mode", "peak_drift", "anchorage", "anchorage_length")
    return (
        bool(is_plain_group)
        and key in alone
        and not (key.startswith("anchorage") and label_key(group) in ("柱", "column"))
    )


def _without_direction(label: str) -> Iterator[tuple[str, str]]:
    text = unicodedata.normalize("NFKC", label)
    if both := _BOTH_DIRECTIONS.search(text):
        yield text.replace(both[0], " "), ""
    for direction, pattern in vocabulary.DIRECTIONS.items():
        signs = "|[-−–](?=\\)?$)" if direction == "negative" else ""
        for match in re.finditer(rf"\(?(?:{pattern}{signs})\)?", text, re.IGNORECASE):
            yield f"{text[: match.start()]} {text[match.end() :]}".strip(), direction


def _undirected(label: str, kind: str | None) -> Meaning | None:
    if label.strip()[-1:] in DASHES - {"ー", "ｰ"} or re.search(r"\([-−]\)", label):
        return None
    if any(label in OWN_ROWS[each] for each in _kinds(kind)):
        return Meaning(label)
    if ("." in label or label in SPECIMEN_ITEMS) and (target := parse_path(label)):
        return Meaning(str(target))
    if kind != WALL_BEAM and _BEAM_SYMBOL.search(label) and (bare := _undirected(_BEAM_SYMBOL.sub("", label), kind)):
        return Meaning(choices=("peak_beam_load", "peak_load")) if bare.key == "peak_load" else bare
    for text in _shortened(label):
        if _FC.fullmatch(text):
            is_measured = "圧縮" in text and "Fc" not in unicodedata.normalize("NFKC", label)
            return (
                Meaning("concrete_strength")
                if is_measured
                else Meaning(choices=("concrete_strength", "concretes.all.design_strength"))
            )
        if found := _listed(text, kind):
            return found
        if text in ("kind", "種別", "id"):
            return Meaning(text.replace("種別", "kind"))
    return next((Meaning(path) for text in _shortened(label) if (path := _paths_by_label(kind).get(text))), None)


def _listed(text: str, kind: str | None) -> Meaning | None:
    for name, pattern in vocabulary.LABELS.items():
        if _compiled(pattern).fullmatch(text):
            key, _colon, part = name.partition(":")
            if kind == WALL_BEAM and key == "span":
                return Meaning(choices=("clear_span", "shear_span"))
            if kind == WALL_BEAM and key in ("peak_beam_load", "axial_force"):
                return Meaning(key.replace("beam_", ""))
            return Meaning(key, part)
    for name, bare in vocabulary.BARE.items():
        if re.fullmatch(bare, text):
            beam = "beam_stirrups" if name == "hoops" else f"beam_{name}"
            return Meaning(beam) if kind == WALL_BEAM else Meaning(choices=(f"column_{name}", beam))
    return None


def steel_column_of(parts: Sequence[str], remembered: Mapping[str, str]) -> str | None:
    answer = remembered.get(label_key(" ".join(parts)))
    if answer is not None and answer in ("", *(column.key for column in STEEL_COLUMNS)):
        return answer
    return _steel_column(tuple(parts))


@lru_cache(maxsize=4096)
def _steel_column(parts: tuple[str, ...]) -> str | None:
    for label in (" ".join(parts), *parts[-1:]):
        for text, (key, pattern) in product(_shortened(label), vocabulary.STEEL_LABELS.items()):
            if _compiled(pattern).fullmatch(text):
                return key
    return None


def _names(target: Target) -> set[str]:
    """A field's label, after the labels of its row's key."""
    table, row = TABLES.get(target.row.part), target.row
    names = {str(target)}
    for language in ("en", "ja"):
        starts = ["" if not row.part else "文献" if language == "ja" else "reference"]
        if table:
            keys = zip(table.key.fields, row.key, strict=True)
            words = [table.items[name].choices_for(None)[key].pick(language) for name, key in keys if key is not None]
            where, title = "".join(words) + str(row.position or ""), table.title.pick(language)
            starts = [where, title + where, *(("", title) if row.key == ("all",) else ())]
            starts += ["".join(words[:-1]), "".join(words[:-1]) + "時"] if row.key[-1:] == ("positive",) else []
        if row.part in ("members", "hoops") and row.key[0] in _PAIRS:
            starts.append(_PAIRS[row.key[0]].pick(language))
        ends = [end for label in (target.item.label.pick(language), *target.item.formerly) for end in _shortened(label)]
        names |= {label_key(start) + end for start in starts for end in ends}
    return set(map(label_key, names))


@cache
def _labelled(kind: str) -> dict[str, set[str]]:
    return {str(target): _names(target) for target in usual_targets() if target_of(str(target), kind)}


@cache
def _paths_by_label(kind: str | None) -> dict[str, str]:
    """Each label that means one field only."""
    found = defaultdict(set)
    for each in _kinds(kind):
        for path, names in _labelled(each).items():
            for name in names:
                found[name].add(path)
    return {name: min(paths) for name, paths in found.items() if len(paths) == 1}


def search_rows(text: str, kind: str, limit: int = 8) -> list[SeriesRow]:
    """The rows that a label or a part of one may mean, the likeliest first."""
    wanted = label_key(text)
    if not wanted:
        return []
    meant = _meaning((text,), kind) or Meaning()
    own = {key: {label_key(row.title.en), label_key(row.title.ja)} for key, row in OWN_ROWS[kind].items()}
    matcher, scores = SequenceMatcher(b=wanted, autojunk=False), {}
    for key, names in (_labelled(kind) | own).items():
        best = 0.0
        for name in names:
            if wanted in name:
                best = max(best, 1 + len(wanted) / len(name))
            elif best < 1 and len(set(name) & set(wanted)) * 2 >= len(set(wanted)):
                matcher.set_seq1(name)
                best = max(best, matcher.ratio() if matcher.quick_ratio() > 0.5 else 0)
        if best > 0.5:
            scores[key] = best + 0.15 * (key in own)
    keys = dict.fromkeys([meant.key, *meant.choices, *sorted(scores, key=scores.__getitem__, reverse=True)[:limit]])
    return [row for key in keys if (row := row_for(key, kind))][:limit]
