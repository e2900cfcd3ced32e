"""Judges one merge. docs/edits.md gives the reasons for these rules."""

from __future__ import annotations

import enum

from canonical import Form, form_of
from difference import changes
from editing import Edit
from footprints import undoes
from histories import Histories, Order
from merging import Outcome


class Verdict(enum.Enum):
    RIGHT = "right"
    WRONG = "wrong"
    FALSE_CONFLICT = "false conflict"
    REFUSED = "refused"


def commute(orders: list[Order]) -> bool:
    return len(orders) == 2 and orders[0].summary.digest == orders[1].summary.digest


def titles_in(form: Form) -> set[str]:
    """Persons and organisations have their titles as labels."""
    return {form.titles.get(label[0], label[0]) for label in form.entries if len(label) == 1}


def keeps_every_value(histories: Histories, order: Order) -> bool:
    """Whether all that the first edit wrote is still somewhere, like a shared value that lost a user."""
    texts = histories.side(order.first), histories.in_turn(order.first, order.second) or ""
    first, both = (form_of(histories.schema, text, True) for text in texts)
    earlier, later = changes(histories.traced_base, first), changes(first, both)
    kept = {(c.old, c.new) for c in earlier if not any(undoes(other, c) for other in later)}
    return all((change.old, change.new) in kept for change in earlier)


def tells_of_revival(histories: Histories, order: Order, outcome: Outcome) -> bool:
    """Whether a note is about something that the order's second edit deleted, and that the result has."""
    texts = histories.side(order.first), outcome.text, histories.in_turn(order.first, order.second) or ""
    before, result, after = (titles_in(form_of(histories.schema, text)) for text in texts)
    revived = {title.partition(" ")[0] for title in (before & result) - after}
    return any(note["class"] in revived for note in outcome.entries("notes"))


def judge(histories: Histories, ours: Edit, theirs: Edit, outcome: Outcome) -> tuple[Verdict, str]:
    """The verdict, and its ground."""
    orders = histories.orders(ours, theirs)
    if outcome.status == 2:
        return Verdict.REFUSED, "no result"
    if outcome.status == 1:
        if any(histories.summarise(half).unsound for half in outcome.halves()):
            return Verdict.WRONG, "one half of the conflicts is no model"
        if commute(orders) and not any(map(histories.loses_an_edit, orders)):
            return Verdict.FALSE_CONFLICT, "they commute"
        return Verdict.RIGHT, "conflict"
    result = histories.summarise(outcome.text)
    if result.unsound:
        return Verdict.WRONG, result.unsound
    if result.debris > sum(
        histories.summarise(histories.side(e)).debris for e in (ours, theirs) if result.debris
    ):
        return Verdict.WRONG, "a relationship lost an end"
    given = [order for order in orders if order.summary.digest == result.digest]
    if commute(orders):
        if given:
            return Verdict.RIGHT, "the model of both orders"
        return (Verdict.FALSE_CONFLICT, "a warning") if outcome.warns() else (Verdict.WRONG, "another model")
    if any(not histories.loses_an_edit(order) or keeps_every_value(histories, order) for order in given):
        return Verdict.RIGHT, "the model of one order"
    if not orders and result.digest in (
        histories.summarise(histories.side(e)).digest for e in (ours, theirs)
    ):
        return Verdict.RIGHT, "one edit contains the other"
    if outcome.warns():
        return Verdict.RIGHT, "warning"
    if any(tells_of_revival(histories, order, outcome) for order in orders):
        return Verdict.RIGHT, "kept for a new use, with a note"
    if given and outcome.entries("notes"):
        return Verdict.RIGHT, "the model of one order, with a note"
    if given:
        return Verdict.WRONG, "an edit is lost"
    return Verdict.WRONG, "neither order" if orders else "no order is possible"
