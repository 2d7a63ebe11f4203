"""Class lists, as schools' systems export them."""

import openpyxl
import pytest

from skillevo import InputError
from skillevo.homework.class_list import read_class_list

ANN_AND_BO = [("Ann Lee", "007"), ("Bo Wu", "008")]
BY_ADDRESS = [("Ann Lee", "a@example.org"), ("Bo Wu", "b@example.org")]


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "class.csv").write_text(text, encoding)
    return [(student.name, student.key) for student in read_class_list(path)[0]]


@pytest.mark.parametrize(
    ("text", "students"),
    [
        ("Ann Lee \n\nBo Wu", [("Ann Lee", "Ann Lee"), ("Bo Wu", "Bo Wu")]),
        ("Name\nLee, Ann\n", [("Lee, Ann", "Lee, Ann")]),
        ("Ann\nann\n", [("Ann", "Ann"), ("ann", "ann (2)")]),
        ('"ID","Name"\r\n"007","Ann Lee"\r\n,\r\n"008","Bo Wu"\r\n', ANN_AND_BO),
        ("Autumn class\n\nSurname;First name;Student ID\nLee;Ann;007\nWu;Bo;008\n", ANN_AND_BO),
        ("Who\tCode\nAnn Lee\t007\nBo Wu\t008\n", ANN_AND_BO),
        ('Name,ID\nAnn Lee,="007"\nAnn Lee,007\nBo Wu,008\nTotal,\n', ANN_AND_BO),
        ("E-mail,Name\na@example.org,Ann Lee\nb@example.org,Bo Wu\n", BY_ADDRESS),
        ("Ann Lee <a@example.org>\nBo Wu <b@example.org>\n", BY_ADDRESS),
        ('Student,ID,SIS User ID\n Points Possible,,\n"Lee, Ann",5,007\n', [("Lee, Ann", "007")]),
        ("序号,学号,姓名\n1,007,李安\n2,008,李安\n", [("李安", "007"), ("李安", "008")]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_exports_are_read(tmp_path, text, encoding, students):
    assert read(tmp_path, text, encoding) == students


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Roll"], [], ["Student number", "Full name"], [7, "Ann Lee"], [], [8.0, "Bo Wu"]):
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    students, notes = read_class_list(tmp_path / "class.xlsx")
    assert [str(student) for student in students] == ["Ann Lee (7)", "Bo Wu (8)"]
    assert "Row 3 is the header" in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,ID\n", "has no names"),
        ("Name,ID\nAnn,1\nBo,1\n", "'Bo' and 'Ann' both have '1'"),
        ("Name,ID\nLee, Ann,1\n", "more cells than the header"),
        ('"Ann\nBo\nCy\n', "never closed"),
    ],
)
def test_a_list_that_cannot_be_trusted_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
