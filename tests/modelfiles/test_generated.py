"""The table readers, on tables that their author did not choose."""

import pytest

from tests.modelfiles import generator
from tests.modelfiles.generator import LAYOUTS, RIGHT, attempt, misreading, tables, unsettled

each_model = pytest.mark.parametrize("model", LAYOUTS)


def faults(check, sample):
    return [f"{table.text}{table.options}\n{fault}" for table in sample if (fault := check(table))]


@each_model
def test_an_answer_is_right_or_an_offered_command_is(model, rounds):
    assert not faults(misreading, tables(1, rounds(200), model))


@each_model
def test_options_settle_every_table(model, rounds):
    assert not faults(unsettled, tables(2, rounds(200), model))


@each_model
def test_options_alone_read_every_table_under_headers_that_mean_nothing(model, rounds):
    assert not faults(generator.unread_without_guess, tables(5, rounds(200), model))


@each_model
def test_the_options_of_a_reading_repeat_it(model, rounds):
    assert not faults(generator.unrepeated, tables(6, rounds(200), model))


def test_nine_plain_tables_in_ten_need_no_question(rounds):
    plain = [table for table in tables(3, rounds(2000)) if table.is_plain]
    answered = [
        attempt(table, follows_offers=False)[0] in (RIGHT, generator.NO_OPERATORS)
        for table in plain
    ]
    assert plain
    assert sum(answered) >= 0.9 * len(plain)


@each_model
def test_the_examination_notices_a_lost_row(model):
    table = next(
        table
        for table in tables(4, 50, model)
        if isinstance(table.truth, list) and not unsettled(table)
    )
    outcome, _ = unsettled(table._replace(truth=table.truth[1:]))
    assert outcome.startswith(generator.WRONG)
