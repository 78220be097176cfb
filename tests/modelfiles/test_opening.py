import codecs

import pytest

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.opening import open_rows
from rpn_reliability.modelfiles.tables.questions import Question


def table(words):
    first, second, *statuses = words.split("|")
    return f"{first};{second}\n" + "".join(f"{n}50;{word}\n" for n, word in enumerate(statuses, 1))


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "Наработка, ч|Состояние|отказ|исправен"),
        ("cp1251", "Часы|Status|F|S"),
        ("koi8-r", "Наработка|Состояние|отказ|исправен"),
        ("cp1253", "Ώρες|Κατάσταση|βλάβη|λειτουργεί"),
        ("cp932", "時間|状態|故障|打ち切り"),
        ("gb18030", "时间|状态|失效|正常"),
        ("big5", "時間|狀態|失效|正常"),
        ("cp949", "시간|상태|고장|정상"),
        ("cp1250", "Czas pracy|Stan|uszkodzony|działa"),
        ("cp1250", "Čas|Stav měření|porucha|běží"),
        ("cp1254", "Süre|Durum|arızalı|çalışıyor"),
        ("cp850", "Prüfung|Größe|läuft|Ausfall"),
    ],
)
def test_garbled_text_is_a_question_whose_first_answer_reads_it(encoding, words):
    text = table(words)
    with pytest.raises(Question) as asked:
        open_rows(text.encode(encoding), None, None)
    answers = asked.value.answers
    assert len(answers) <= 3
    assert answers[0].options == ("--encoding", encoding)
    assert all(word in text for word in answers[0].meaning.split("'")[1].split())
    assert open_rows(text.encode(encoding), None, encoding) == text


@pytest.mark.parametrize(
    "words",
    [
        "Prüfung|Größe|läuft|übermäßig",
        "Ø µm|°C|€|±½°",
        "Hours¹|m³/h|kg/m³|£/unit|µg/cm²|§4|©|ÅÅÅÅ|•••|“¼”",
        "Durée|État|défaillant|«à l’arrêt»|créée|cœur",
        "Duração|Situação|não|¿Dañado?",
        "Tími|Staða|þýðing|bilað",
        "Käyttöikä|Målt størrelse|død|hyvä",
        "Hours|Tester|Søren|Müller|Muñoz|François|Niccolò|Šimon",
    ],
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16", "utf-16-le", "utf-32"])
def test_western_text_is_read_without_a_question(words, encoding):
    assert open_rows(table(words).encode(encoding), None, None) == table(words)


def test_a_western_row_added_to_utf_8_is_no_question():
    data = "Часы;Отказ\n".encode() + "5;läuft\n".encode("cp1252")
    assert open_rows(data, None, None) == "Часы;Отказ\n5;läuft\n"


def test_a_named_encoding_still_drops_the_mark_at_the_start():
    assert open_rows(codecs.BOM_UTF8 + b"time\n5", None, "UTF8") == "time\n5"


@pytest.mark.parametrize(
    ("encoding", "says"),
    [
        ("russian", "--encoding: unknown encoding 'russian'"),
        ("hex", "--encoding: unknown encoding 'hex'"),
        ("", "--encoding: unknown encoding ''"),
        ("utf-8", "line 2: is not text in 'utf-8'"),
    ],
)
def test_an_encoding_that_does_not_fit_is_refused(encoding, says):
    with pytest.raises(InputError, match=says):
        open_rows(b"time;status\n5;l\xe4uft", None, encoding)
