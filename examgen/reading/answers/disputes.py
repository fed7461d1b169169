"""Rows whose id says one student, while their name, e-mail address or login says someone else."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from examgen.messages import Message, any_of
from examgen.reading.answers.result import Doubt
from examgen.reading.answers.rows import Rows
from examgen.reading.names import Likeness, NameIndex, is_anonymous, likeness
from examgen.reading.text import fold, unguard

_TYPIST = 4  # a name or address that stands beside this many ids is that of whoever typed the answers in
_KIND = Message("rows may be another student's")


@dataclass
class _Claim:
    """The rows that have one id, one name and the same addresses, and the evidence on whose they are."""

    owner: str  # by the id
    name: str
    senders: list[str]  # the students whose addresses or logins the rows have
    entries: list[int]
    named: list[str]  # the other students whose name this is
    strange: bool = False  # the name is not the owner's
    confirmed: bool = False  # the name, an address or the variant code is the owner's

    @property
    def rivals(self) -> list[str]:
        return list(dict.fromkeys(each for each in (*self.named, *self.senders) if each != self.owner))

    @property
    def weakness(self) -> int:
        """0 if nothing speaks against the id, 1 if the evidence is divided, 2 if it is all against."""
        if not (self.strange or self.rivals):
            return 0
        return 1 if self.confirmed else 2


def set_aside_disputed(
    rows: Rows, owners: list[str], senders: list[list[str]], has_answers: Callable[[int], bool]
) -> None:
    """Empty the owner of each row that is someone else's, and note a doubt for every student concerned.

    Each list in `senders` gives every row's student by a further column, such as the e-mail address.
    """
    if not (any(rows.names) or senders):
        return
    roster = {student.id: student.name for student in rows.expected.students or ()}
    suspects = _suspects(owners, rows.names, senders, roster)
    if not suspects:
        return
    typist_names = _typists(owners, [rows.names], suspects)
    typists = _typists(owners, senders, suspects)
    groups: dict[str, dict[tuple[str, ...], list[int]]] = defaultdict(dict)
    for entry, owner in enumerate(owners):
        if owner in suspects and has_answers(entry):
            groups[owner].setdefault((rows.names[entry], *(cells[entry] for cells in senders)), []).append(entry)
    index = NameIndex(roster)
    for owner, signed in groups.items():
        claims = []
        for (name, *sent), entries in signed.items():
            if is_anonymous(name) or (name in typist_names and likeness(name, roster.get(owner, "")) is Likeness.NONE):
                name = ""
            sent = [sender for sender in sent if sender == owner or (sender and sender not in typists)]
            claim = _Claim(owner, unguard(" ".join(name.split()))[:80], sent, entries, [])
            _weigh(claim, roster.get(owner, ""), index, rows)
            claims.append(claim)
        for entry in _judge(claims, rows):
            owners[entry] = ""


def _suspects(owners: list[str], names: list[str], senders: list[list[str]], roster: dict[str, str]) -> set[str]:
    """The ids that stand beside any name or address other than the roster's."""
    suspects = {
        owner
        for owner, name in zip(owners, names, strict=True)
        if name and name != roster.get(owner) and fold(name) != fold(roster.get(owner, ""))
    }
    for cells in senders:
        suspects |= {owner for owner, sender in zip(owners, cells, strict=True) if sender and sender != owner}
    return suspects - {""}


def _typists(owners: list[str], columns: list[list[str]], suspects: set[str]) -> set[str]:
    """The names or senders in these columns that stand beside many of the suspect ids."""
    pairs = {pair for cells in columns for pair in zip(owners, cells, strict=True) if pair[0] in suspects}
    return {who for who, count in Counter(who for _, who in pairs).items() if count >= _TYPIST}


def _weigh(claim: _Claim, own_name: str, index: NameIndex, rows: Rows) -> None:
    if claim.name and own_name:
        own = likeness(claim.name, own_name)
        claim.named = index.closer_than(claim.name, own)
        claim.strange = own is Likeness.NONE or bool(claim.named)
        claim.confirmed = not claim.strange
    if claim.strange or claim.rivals:
        code = max(rows.variants[entry] for entry in claim.entries)
        claim.confirmed |= claim.owner in claim.senders or rows.expected.papers.belongs_to(claim.owner, code)


def _judge(claims: list[_Claim], rows: Rows) -> list[int]:
    """Report on one id's claims. Returns the entries that must not count for it."""
    best = min(claims, key=lambda claim: (claim.weakness, not claim.name))
    left_out = []
    for claim in claims:
        is_anothers = bool(claim.named) and not claim.confirmed
        if is_anothers or (claim is not best and _is_someone_else(claim, best)):
            left_out += claim.entries
            _report(claim, rows, Doubt.NAME_OF_ANOTHER, Message("the row was not graded"))
        elif claim.rivals:
            outcome = Message("it was graded as '{student}', provisionally", student=claim.owner)
            _report(claim, rows, Doubt.PERHAPS_ANOTHERS, outcome)
        elif claim.strange:
            where = rows.table.where(claim.entries[0])
            message = Message(
                "{where}: graded as '{student}', though the name '{name}' is not that on the roster",
                where=where,
                student=claim.owner,
                name=claim.name,
            )
            rows.warn_of(Message("names are not those on the roster"), message)
    return left_out


def _is_someone_else(claim: _Claim, best: _Claim) -> bool:
    """Whether a claim gives way to the best one on the same id."""
    if claim.weakness > best.weakness:
        return bool(claim.rivals) or not claim.confirmed
    if claim.confirmed or not (claim.name and best.name):
        return claim.rivals != best.rivals
    return likeness(claim.name, best.name) is Likeness.NONE


def _report(claim: _Claim, rows: Rows, doubt: Doubt, outcome: str) -> None:
    entry = claim.entries[0]
    rivals = any_of(f"'{rival}'" for rival in claim.rivals)
    if claim.named:
        cause = Message("the name '{name}' belongs to {rivals}", name=claim.name, rivals=rivals)
    elif claim.rivals:
        cause = Message("the e-mail address or login belongs to {rivals}", rivals=rivals)
    else:
        cause = Message("the name '{name}' differs from that in another row with this id", name=claim.name)
    rows.warn_of(
        _KIND,
        Message(
            "{where}: the id is '{student}', but {cause}; {outcome}",
            where=rows.table.where(entry),
            student=claim.owner,
            cause=cause,
            outcome=outcome,
        ),
    )
    who = [claim.name] if claim.named or not claim.rivals else []
    rows.doubt(claim.owner, doubt, entry, ", ".join([*who, *claim.rivals]))
    for rival in claim.rivals:
        rows.doubt(rival, Doubt.UNDER_ANOTHER_ID, entry, claim.owner)
