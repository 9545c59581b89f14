import pytest

from grader.files.delimited import read_rows

TABLE = [["id", "1.a", "1.b"], ["01", "1,5", "2,5"], ["02", "3,5", "4"]]


@pytest.mark.parametrize(
    "text",
    [
        'id,1.a,1.b\n01,"1,5","2,5"\n02,"3,5",4\n',
        'id, 1.a, 1.b\r\n01, "1,5", "2,5"\r\n02, "3,5", 4',
        "id;1.a;1.b\n01;1,5;2,5\n02;3,5;4\n",
        "id\t1.a\t1.b\n01\t1,5\t2,5\n02\t3,5\t4\n",
        "sep=:\nid:1.a:1.b\n01:1,5:2,5\n02:3,5:4\n",
        "Exam, 2026\nRoom 1, morning\n\nid;1.a;1.b\n01;1,5;2,5\n02;3,5;4\n",
    ],
)
def test_the_separator_is_found(text):
    assert read_rows(text)[-3:] == TABLE


def test_lists_inside_cells_do_not_change_the_separator():
    assert read_rows("id,3.s\n01,1;2;3\n02,4;5;6\n") == [["id", "3.s"], ["01", "1;2;3"], ["02", "4;5;6"]]


def test_a_decimal_comma_loses_a_tie():
    assert read_rows("a;1,5\nb;2,5\n") == [["a", "1,5"], ["b", "2,5"]]


def test_commas_that_all_stand_between_digits_are_decimal_marks():
    assert read_rows("a;1,5;m\nb = 2,5\n") == [["a", "1,5", "m"], ["b = 2,5"]]


def test_a_quoted_cell_may_span_lines():
    assert read_rows('id,a\n01,"x\ny"\n') == [["id", "a"], ["01", "x\ny"]]


def test_a_quote_that_never_closes_does_not_swallow_the_rows_below():
    rows = read_rows('id,a,b\n01,"12,"1,5"\n02,13,"2,5"\n03,"14,7\n04,15,8\n')
    assert rows[1:] == [["01", '"12', "1,5"], ["02", "13", "2,5"], ["03", '"14', "7"], ["04", "15", "8"]]


def test_rows_keep_their_numbers():
    assert read_rows("sep=;\n\na;b\n") == [[], [], ["a", "b"]]


def test_a_very_long_cell_is_read():
    assert read_rows("id,a\n01," + "9" * 200_000)[1] == ["01", "9" * 200_000]
