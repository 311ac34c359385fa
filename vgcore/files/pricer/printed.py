"""What Python, R, MATLAB and Julia print, and lines that name their numbers, as a table with one price a row."""

import re
from itertools import zip_longest

from vgcore.files.cells.number_text import is_number
from vgcore.files.chain.contracts import kind_of
from vgcore.files.errors import FileError
from vgcore.files.formats.sheet import Row
from vgcore.files.pricer.columns import is_cell_value, near_spot, role_of, time_unit
from vgcore.files.pricer.sequences import written_out
from vgcore.files.report import quoted

# What is printed around the numbers: sizes, types, rules, row labels and the names of types around a value.
_DECORATIONS = re.compile(
    r"""(?mx) ^\ *(?: \d+(?:[×x]\d+|-element)\ .* | (?:Name|dtype|Length):\ .*(?:float|int|object).* | dtype:.*
      | \[\d+\ rows\ x.* | \#\ A\ tibble.* | (?:\ *<\w+>)+ | │(?:\ +(?:Float|Int|String)\w*\??)+ | (?:\ *\[,\d+\])+
      | [-_─┼=|:+\ ]{3,} | ans\ = | (?:>>>?|julia>|In\ \[\d+\]:)\ .* | ```.* )\ *$
    | ^(?:Out\[\d+\]:|ans\ =) | ^\ *(?:Row|\d+)\ │ | ^\ *\[\d+,\](?=\ ) | ,\s*dtype=\w+"""
)
_WRAPPER = re.compile(r"\b(?:np\.)?(?:float|int|complex)\d{2,3}\(([^()\n]{1,60})\)")
_PLUS_MINUS = re.compile(r" ?(?:±|\+/?-) ?(?=[\d.])|(?<=\d) \((0?\.\d+)\)")
_NO_PRICE = re.compile(
    r"""(?ix) \d[\d.,e]{0,20}\ ?(?:[mµ]?s|sec\w*|min\w*|paths|sim\w*|trials|nodes|points|steps)\b(?!\ ?[=:])
    | \b(?:(?:cpu|wall|run\w*|exec\w*|comput\w*|calc\w*|total)[\ _]?time|time[\ _](?:taken|spent|used)|elapsed|took
      |(?:ran|computed|done|finished)\ in(?=\W*(?:about\ )?\d))[^\d,;]{0,40}\d[\d.]*(?:e-?\d+)?"""
)
_PART = r"\d[\d.]{0,30}(?:e[-+]?\d+)?"
COMPLEX = re.compile(rf"\(?(-?{_PART}) {{0,20}}[-+] ?{_PART}(?:im|[ij])\b\)?")  # NumPy pads the real parts
# As in C(80) = 22.2, or with a maturity, C(80, 0.5) = 22.2.
_OF_A_STRIKE = re.compile(r"(?i)\b([cpv]|call|put|price)\((\d[\d.]{0,20})(?:, ?(\d[\d.]{0,20}))?\)(?= ?[=:])")
_NAME = r"[^\W\d][\w ]{0,40}+"
_LIST = re.compile(rf"(?:({_NAME})['\"]?[=:] *+)?(?:(?:np\.)?array\(|tensor\()?[\[(]([-+\s\d.,;e…naNifI]++)[\])]")
_NAMING = re.compile(
    r"""(?ix) (?:[^\W\d]\d?['")]?|[^\W\d]\ [\d.]+)\ ?[=:]\ *[-−+$€£]?\.?\d  # K = 90
    | ^[^,;\t|\d]*(?:[^\W\d]{2}|\bI)\ +[^\W\d]+\  | \bI\ [^\W\d]+\ \d | ^\W*price\ +\S+$  # a sentence"""
)
_ASSIGNED = re.compile(rf"(?m)^ *({_NAME})= *\n")
_NUMBER = re.compile(
    r"(?<![\w.])[-−+]?[$€£]?\.?\d(?:\d|[.,/](?=\d)|[eE][-+]?(?=\d))*+(?:±[\d.,]*\d(?:[eE][-+]?\d+)?)?"
    r"(?: ?(?:%|(?:day|week|month|year|yr)s?|[dwmy])(?![\w=:]))?"
)


def tidied(text: str) -> str:
    """Remove what is printed around the numbers, and make each `12.3 +/- 0.1` one word. Lines keep their numbers."""
    text = COMPLEX.sub(r"\1", _WRAPPER.sub(r"\1", re.sub("\r\n?", "\n", text)))
    text = _OF_A_STRIKE.sub(lambda call: f"K={call[2]}, {f'T={call[3]}, ' if call[3] else ''}{call[1]}", text)
    return _PLUS_MINUS.sub(r"±\1", _DECORATIONS.sub("", written_out(text)))


def printed_rows(text: str) -> list[Row]:
    """Split tidied text into rows. Return no rows if it is a table with separators."""
    if re.match(r"\s*\{[^\n{]*\}\s*$", text) and not re.search("['\"]", text):  # a dictionary from strike to price
        text = text.strip("{} \n").replace(",", "\n")
    text = re.sub(r"(?m)^([ \t]*+[\d.]++) ?: ", r"\1 ", text)
    return _r_vectors(text) or _lists(text) or _named_numbers(text) or _aligned(text)


def _r_vectors(text: str) -> list[Row]:
    """Return a row for each vector that R printed. Each line starts with an index in brackets, and [1] starts a row."""
    rows: list[Row] = []
    for number, line in enumerate(text.split("\n"), 1):
        if found := re.fullmatch(r" *\[(\d+)\] +([^\"]+)", line):
            if found[1] == "1" or not rows:
                rows.append((number, []))
            rows[-1][1].extend(found[2].split())
    return rows


def _lists(text: str) -> list[Row]:
    """Return a row for each innermost list, with its name first, or no rows if a number is outside the lists."""
    rows, line, end = [], 1, 0
    for found in [] if re.search(r"\d", _LIST.sub("", text)) else _LIST.finditer(text):
        line, end = line + text.count("\n", end, found.start()), found.start()
        name = [found[1]] if found[1] else []
        rows += [(line, name + row.replace(",", " ").split()) for row in found[2].split(";")]
    return rows


def _named_numbers(text: str) -> list[Row]:
    """Return a header and rows if most lines with a number are sentences, or like `K = 90, price = 12.3`."""
    numbered = enumerate(re.sub(r"\}, *\{", "}\n{", _ASSIGNED.sub(r"\1\n", text)).split("\n"), 1)
    lines = [(number, line[:2000]) for number, line in numbered if _NUMBER.search(line)]
    if 2 * sum(bool(_NAMING.search(line)) for _, line in lines) <= len(lines):
        return []
    found = [(number, _named_in(line)) for number, line in lines]
    a_line_each = sum(len(named) > 1 for _, named in found) > 1
    records: list[tuple[int, dict[str, str]]] = []
    for number, named in found:
        is_a_term = not any(role_of(name) in ("price", "call", "put") for name in named)
        if not records or named.keys() & records[-1][1].keys() or (a_line_each and len(named) > 1 and not is_a_term):
            records.append((number, {}))
        records[-1][1].update(named)
    names = list(dict.fromkeys(name for _, named in records for name in named))[:64]
    # What is said once, above several prices, holds for them all.
    once = {name: value for name, value in records[0][1].items() if all(name not in later for _, later in records[1:])}
    once = {name: value for name, value in once.items() if role_of(name) in ("strike", "maturity", "days")}
    rows = [(number, [(once | named).get(name, "") for name in names]) for number, named in records]
    return [(0, names), *(row for row in rows if len(rows) == 1 or any(set(row[1]) - {"", *once.values()}))]


def _named_in(line: str) -> dict[str, str]:
    """Return a line's numbers by name. The name is the last word before it that has a role, or else all those words."""
    named, line = {}, _NO_PRICE.sub("", line)  # such as a timing, or a count of paths
    for before, number in zip(_NUMBER.split(line), _NUMBER.findall(line), strict=False):
        words = re.findall(r"\w+", before.rpartition(",")[2] if before.strip(", ") else "")[-6:]
        name = " ".join(words) or "price"
        if not re.search("[=:]", before):
            name = next((word for word in reversed(words) if role_of(word) not in (None, "type")), "price")
            name = "maturity" if re.search("[a-z]$", number) else name
        name = "strike" if role_of(name) == "strike" else name
        if role_of(name) == "price" and kind_of(line):
            name = f"{kind_of(line)} {name}"
        named[f"{name} (2)" if name in named else name] = number
    return named


def _aligned(text: str) -> list[Row]:
    """Return the rows of space-aligned columns. MATLAB may print a common factor, and a few columns at a time."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    with_digits = [line for _, line in lines if re.search(r"\d", line)]
    if any(re.search(r'[\t;|"]', line) or ("," in line and not _are_spaced_numbers(line)) for line in with_digits):
        return []
    rows: list[Row] = []
    name, power, start, next_row = "", "", 0, 0
    for place, (number, line) in enumerate(lines):
        if assigned := _ASSIGNED.match(f"{line}\n"):
            name, power, start, next_row = assigned[1].strip(), "", len(rows), len(rows)
        elif factor := re.fullmatch(r" *1\.0+(e[-+]\d+) \* *", line):
            power = factor[1]
        elif re.match(r" *Columns? \d", line):
            next_row = start
        else:
            words = re.sub(r"(?<=\d) (?=days?|weeks?|months?|years?)", "", line).split()
            cells = [word + power if is_number(word) else word for word in words]
            if not any(map(is_cell_value, cells)) and lines[place + 1 :]:
                cells = _header(line, [below for _, below in lines[place + 1 : place + 4]])
            if next_row == len(rows):
                # Where several variables are printed, as in K = … and price = …, each one's name heads its row.
                is_headed = name and role_of(name) and len(_ASSIGNED.findall(text)) > 1
                rows.append((number, [name] if is_headed else []))
            rows[next_row][1].extend(cells)
            next_row += 1
    return rows if any(is_cell_value(cell) for _, cells in rows[:50] for cell in cells) else []


def _are_spaced_numbers(line: str) -> bool:
    return len(cells := line.split()) > 1 and all(is_number(cell) and cell[-1] != "," for cell in cells)


def _header(line: str, below: list[str]) -> list[str]:
    """Return a name for each column below. Names may hold spaces, and pandas and R put none over the index."""
    data = next((one for one in below if any(map(is_cell_value, one.split()))), "")
    width, first = len(data.split()), re.match(r" *\S*", data)
    names, words = re.split(" {2,}", line.strip()), line.split()
    phrases = re.split(r"(?i) +(?!price|value|err|\(| )", line.strip())
    assert first is not None
    if first[0].strip() in ("0", "1") or (len(line) - len(line.lstrip()) >= first.end() > 0):
        index = below[0].strip() if len(below[0].split()) == 1 < width else ""
        for split in (names, words, phrases):
            if len(split) == width - 1:
                return [index, *split]
    for split in (names, words, phrases, ["", *words]):
        if len(split) == width:
            return split
    if width > 1 and len({role_of(word) for word in words} - {None, ""}) > 1:
        raise FileError(
            f"The header {quoted(line.strip())} does not fit the {width} columns. Part its names by commas."
        )
    return [line.strip()]


def one_price_a_row(rows: list[Row], spot: float) -> list[Row]:
    """Reshape a list of prices, a transposed table or a strike-by-maturity grid to one price a row. Others are kept."""
    if len(rows) > 1 and list(filter(None, rows[0][1])) == [str(count) for count in range(len(rows[1][1]) - 1)]:
        rows = [(line, cells[1:]) for line, cells in rows[1:]]  # the numbers that pandas gives to columns and rows
    if _is_transposed([cells for _, cells in rows], spot):
        columns = map(list, zip_longest(*(cells for _, cells in rows), fillvalue=""))
        return [(rows[-1][0] if any(map(is_cell_value, cells)) else 0, cells) for cells in columns]  # 0 for a header
    for start, (_, (corner, *rim)) in enumerate(rows[:30]):
        rim = [top.rpartition("=")[2].strip() for top in rim]
        tops = list(filter(None, rim))
        is_corner = not is_cell_value(corner) and role_of(corner) not in ("call", "put")
        if is_corner and len(tops) > 1 and all(map(is_cell_value, tops)) and (body := rows[start + 1 :]):
            if not is_cell_value(body[0][1][0]):
                break
            time = {"d": "days", "w": "weeks", "m": "months"}.get(time_unit(corner), "maturity")
            strikes_across = near_spot(tops, spot) and not near_spot([cells[0] for _, cells in body], spot)
            header = [time, "strike", "price"] if strikes_across else ["strike", time, "price"]
            cells = ((at, side, *pair) for at, (side, *prices) in body for pair in zip(rim, prices, strict=False))
            return [(0, header), *((at, [side, top, price]) for at, side, top, price in cells if top and price)]
        if any(map(is_cell_value, (corner, *rim))) or (any(map(role_of, rim)) and role_of(corner) is not None):
            break
    return rows


def _is_transposed(rows: list[list[str]], spot: float) -> bool:
    firsts, top = [cells[0] for cells in rows[:5]], rows[0]
    if len(rows) > 4 or not all(is_cell_value(cell) for cells in rows for cell in cells[1:] if cell):
        return False
    if not any(map(is_cell_value, firsts)):
        roles = set(map(role_of, firsts))
        is_a_named_list = len(rows) == 1 and len(top) > 2 and roles <= {"price", None}
        return is_a_named_list or bool(roles & {"strike", "maturity", "days"})
    if not all(map(is_number, firsts)) or len(top) == 1:
        return False
    if len(rows) == 1:  # a list of prices, unless it starts with an option's terms
        return len(top) > 4 or not any(
            near_spot([cell], spot) and not re.search(r"[.,]\d\d+[1-9]", cell) for cell in top[:2]
        )

    def are_strikes(cells: list[str]) -> bool:
        return all(near_spot([cell], spot, 2.01) for cell in cells)

    return len(top) > 4 or (are_strikes(top) and not are_strikes(firsts))
