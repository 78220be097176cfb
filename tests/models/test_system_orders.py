"""The orders in which a decision diagram decides its inputs."""

from rpn_reliability.models.system_model.formula import Formula, Vote, orders


def test_the_heaviest_input_comes_first_and_the_rest_are_weighed_again():
    # Input 3 weighs 1/12 + 1/4. Without it, input 4 has the whole half of its vote.
    formula = Formula(5, (Vote(1, (0, 1, 3)), Vote(1, (3, 4)), Vote(1, (2, 5)), Vote(2, (7, 6))))
    assert next(orders(formula)) == (3, 4, 2, 0, 1)


def test_thousands_of_inputs_start_in_the_order_written():
    pairs = [Vote(1, (n, n + 1)) for n in range(2_999)]
    formula = Formula(3_000, (*pairs, Vote(2_999, tuple(range(3_000, 5_999)))))
    assert next(orders(formula)) == tuple(range(3_000))
