"""Class lists as learning platforms export them: nobody is lost, and a doubt gets a note."""

import datetime
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skillevo import InputError
from skillevo.homework.class_list import read_class_list

NAMES = ["Ann Alder", "Bo Birch", "Cy Cedar"]
IDS = ["00101", "00102", "00103"]
ADDRESSES = ["ann@example.org", "bo@example.org", "cy@example.org"]
BY_ID, BY_ADDRESS = list(zip(NAMES, IDS, strict=True)), list(zip(NAMES, ADDRESSES, strict=True))
BY_NAME = list(zip(NAMES, NAMES, strict=True))


def three(header, row, *footer):
    """A list of the three students. A row may use {n}, {given}, {family}, {name}, {id}, {mail}."""
    rows = []
    for n, (name, code, mail) in enumerate(zip(NAMES, IDS, ADDRESSES, strict=True), 1):
        given_name, family = name.split()
        rows.append(row.format(n=n, given=given_name, family=family, name=name, id=code, mail=mail))
    return "\n".join([*filter(None, [header]), *rows, *footer]) + "\n"


def save_text(folder, text):
    (folder / "class.csv").write_text(text, "utf-8")
    return folder / "class.csv"


def save_sheets(folder, edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    if edit:
        edit(book)
    book.save(folder / "class.xlsx")
    return folder / "class.xlsx"


def save_sheet(folder, text):
    return save_sheets(folder, List=text)


def save_page(folder, text):
    rows = "".join("<tr><td>" + line.replace(",", "<td>") for line in text.splitlines())
    (folder / "class.xls").write_text(f"<html><table>{rows}</table></html>", "utf-8")
    return folder / "class.xls"


SAVERS = pytest.mark.parametrize("save", [save_text, save_sheet, save_page])


def students(path):
    listed, notes = read_class_list(path)
    return [(student.name, student.key) for student in listed], " ".join(notes)


HEADERS = [
    "First name,Last name,ID number,Email address",
    "Vorname,Nachname,Matrikelnummer,E-Mail-Adresse",
    "Vorname,Name,Matr.-Nr.,E-Mail",
    "Prénom,Nom de famille,Numéro d’identification,Adresse de courriel",
    "PRENOM,NOM,N° étudiant,Courriel",
    "Nombre(s),Apellido(s),Número de ID,Dirección de correo",
    "Nome,Sobrenome,Número de identificação,Endereço de email",
    "Nome,Cognome,Matricola,Indirizzo email",
    "Voornaam,Achternaam,Studentnummer,E-mailadres",
    "Imię,Nazwisko,Numer indeksu,E-mail",
    "Имя,Фамилия,Индивидуальный номер,Адрес электронной почты",
    "名,姓,学号/工号,电子邮件地址",
    "名 First name,姓 Last name,学号 Student ID,邮箱 Email",
    "Student's first name,Student's last name,Student #,Student e-mail",
    "GIVEN_NAME_OF_THE_STUDENT,LEGAL_SURNAME,STUDENT_REGISTRATION_NO,PRIMARY_EMAIL",
    "Name (First),Name (Last),Student Identification Number,Email",
    "Your first name,What is your last name?,Enter your student number,Email",
    "Prénom,Nom patronymique,Code étudiant,Courriel",
    "firstName,lastName,studentId,emailAddress",
    "Premier prénom,Nom d'usage,Code étudiant,Courriel",
    "Prénom usuel,Nom de famille,Matricule,Courriel",
    "First given name,Family name,Student ID,Email",
    "Primer nombre,Primer apellido,Matrícula,Correo",
    "Erster Vorname,Nachname,Matrikelnummer,E-Mail",
]


@SAVERS
@pytest.mark.parametrize("header", HEADERS)
def test_headings_in_many_wordings(tmp_path, header, save):
    text = three(f"{header},First year", "{given},{family},{id},{mail},2026")
    listed, notes = students(save(tmp_path, text))
    assert listed == BY_ID
    assert "Columns that were not read: 'First year'." in notes


EXPORTS = {
    "Canvas": (
        three(
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (41)\n,,,,,Manual Posting\n"
            "    Points Possible,,,,,10",
            "{name},{n},{id},{mail},OR-1,8",
            "Test Student,9,,4f6c0a,OR-1,",
        ),
        BY_ID,
        "test account: 7 (Test Student)",
    ),
    "Blackboard": (
        three(
            "Last Name,First Name,Username,Student ID,Availability",
            "{family},{given},{given}{n},{id},Yes",
            "Yew_PreviewUser,Tam,tyew_previewuser,,Yes",
            "Elm,Eve,eve5,00105,No",
        ),
        BY_ID,
        "not read: 'Availability'",
    ),
    "Brightspace": (
        three(
            "OrgDefinedId,Last Name,First Name,End-of-Line Indicator",
            "#{id},{family},{given},#",
            "#Demo.Student,ZZStudent,ZZDemo,#",
        ),
        BY_ID,
        "test account",
    ),
    "Google Classroom in a language that we lack": (
        three(
            "Last Name,First Name,Email Address,Quiz\nDátum,,,2026-09-01\nPontok,,,10",
            "{family},{given},{mail},8",
            "Class average,,,8",
        ),
        BY_ADDRESS,
        "read as students: 3 (Pontok)",
    ),
    "Moodle's worksheet for marking": (
        three(
            "Full name,ID number,Status,Grade", "{name},{id},No submission,", ",Overall average,,7"
        ),
        BY_ID,
        "leave nobody out: 'No submission'",
    ),
    "Teams' attendance report": (
        three(
            "1. Summary\nMeeting title,Lecture\nAttended participants,4\n\n2. Participants\n"
            "Name,First Join,Email,Participant ID (UPN),Role\n"
            "Tam Yew,9:00,tam@example.org,tam@example.org,Organizer",
            "{name},9:01,{mail},{mail},Presenter",
            "\n3. In-Meeting Activities\nName,Join Time,Email,Role",
            "Bo Birch,9:30,bo@example.org,Presenter",
        ),
        BY_ADDRESS,
        "leave nobody out: 'Organizer'",
    ),
    "marks that come again, with no header": (
        three("Class average,,8", "{name},{mail},8"),
        BY_ADDRESS,
        "1 (Class average)",
    ),
    "Zoom's report, with a summary above": (
        three("User Email,Participants\ntam@example.org,3\n\nName,User Email", "{name},{mail}"),
        BY_ADDRESS,
        "Row 4 is the header",
    ),
    "Banner": (
        three(
            "Student Name,ID,Reg Status",
            "{name},{id},**Web Registered**",
            "Eve Elm,00105,**Web Drop**\nFlo Fir,00106,Course Withdrawal\nGus Gum,00107,Waiting",
        ),
        BY_ID,
        "not enrolled: 5 (Eve Elm), 6 (Flo Fir).",
    ),
    "a leaver among other remarks": (
        three("Name,ID,备注", "{name},{id},重修", "Eve Elm,00105,已退课"),
        BY_ID,
        "not read: '备注'",
    ),
    "a waiting list with a header of its own": (
        three("Name,ID", "{name},{id}", "\nWaitlisted students\nName,ID,Place\nEve Elm,00105,1"),
        BY_ID,
        "6 (Waitlisted students)",
    ),
    "statistics under the IDs and names": (
        three("学号,姓名", "{id},{name}", "百分比,0%"),
        BY_ID,
        "figures: 5 (0%)",
    ),
    "ILIAS": (
        three(
            "Anmeldename,Vorname,Nachname,Matrikelnummer,Rolle/Status\n"
            "tyew,Tam,Yew,,Kursadministrator",
            "u{n},{given},{family},{id},Kursmitglied",
            "eelm,Eve,Elm,00105,Warteliste",
        ),
        BY_ID,
        "not enrolled: 6 (Eve Elm)",
    ),
    "a Chinese register": (
        three(
            "运筹学点名册\n课程名称：运筹学,,任课教师：王老师\n序号,学号,姓名,性别,选课状态,平时成绩\n"
            ",,,,,第1次\n工业1班",
            "{n},{id},{name},女,正常,",
            "4,00105,Eve Elm,女,已退课,",
            "合计,,3人",
            ",,任课教师签名：",
            ",制表日期：2026年9月1日",
        ),
        BY_ID,
        "not enrolled: 9 (Eve Elm)",
    ),
    "a registrar's report": (
        three(
            "Instructor:,Tam Yew\nEmail:,tam@example.org\n"
            "Name of Student,Reg. No.,Enrolment Status",
            "{name},{id},Enrolled",
            "Eve Elm,00105,Dropped 12 Sep",
            "Total,3",
            "Page 1 of 1",
            "This list is for internal use only",
            "Printed on,2026-09-01",
            "-----,-----",
        ),
        BY_ID,
        "above the header, which were not read: 1 (Instructor:, Tam Yew)",
    ),
    "several roles": (
        three(
            "Name,ID,Roles\nTam Yew,00900,Non-editing teacher\nUma Fir,00901,Student assistant",
            "{name},{id},Student; Tutor",
        ),
        BY_ID,
        "as staff: 2 (Tam Yew).",
    ),
    "roles and statuses under unknown headings": (
        three(
            "Name,ID,Kind,Add/Drop\nTam Yew,00900,Instructor,",
            "{name},{id},Student,Enrolled",
            "Eve Elm,00105,Student,Dropped",
        ),
        BY_ID,
        "not read: 'Kind', 'Add/Drop'",
    ),
    "figures around the marks": (
        three(
            "Name,ID,Quiz\nOut of,,10",
            "{name},{id},8",
            "Keskiarvo,,7.5\nStd Dev,,1\nMax,,9\nMin,,6\nRoom: B\nUniversity of Somewhere",
        ),
        BY_ID,
        "6 (Keskiarvo)",
    ),
    "a footer in the column of IDs": (
        three("学号,姓名", "{id},{name}", "共计3人\n说明：带*为重修\n,应到3人"),
        BY_ID,
        "5 (共计3人)",
    ),
    "students whose role we do not know": (
        three("Name,ID,Role\nTam Yew,00900,Teacher", "{name},{id},Hallgató"),
        BY_ID,
        "as staff: 2 (Tam Yew)",
    ),
    "a status beside the right-hand block alone": (
        "ID,Name,ID,Name,Status\n00101,Ann Alder,00103,Cy Cedar,\n"
        "00102,Bo Birch,00105,Eve Elm,Dropped",
        BY_ID,
        "not enrolled: 3 (Eve Elm)",
    ),
    "a header twice over": (
        three("Name,ID\nName,ID", "{name},{id}"),
        BY_ID,
        "repeat the header: 2",
    ),
    "partners": (
        "Name,ID,Partner name,Partner ID\nAnn Alder,00101,Cy Cedar,00103\nBo Birch,00102,,",
        BY_ID,
        "up to 2",
    ),
    "students with letters": (
        "Group,Student A,Student B\n1,Ann Alder,Cy Cedar\n2,Bo Birch,",
        BY_NAME,
        "up to 2",
    ),
    "marks with no IDs": (
        three("Name,Quiz", "{name},8", "Max,9\nMin,6"),
        BY_NAME,
        "may be titles, but were read as students: 5 (Max), 6 (Min)",
    ),
    "Canvas in German": (
        three("Student,SIS User ID,Quiz\nMögliche Punkte,,10", "{name},{id},8"),
        BY_ID,
        "figures: 2 (Mögliche Punkte)",
    ),
    "Moodle in German": (
        three("Name,Matrikelnummer,Rollen", "{name},{id},Teilnehmer/in", "Tam Yew,,Trainer/in"),
        BY_ID,
        "as staff: 5 (Tam Yew)",
    ),
    "a log of a meeting": (
        three(three("Full Name,User Action", "{name},Joined").strip(), "{name},Left"),
        BY_NAME,
        "a sheet of their own: 5 (Ann Alder)",
    ),
    "a column of leavers": (
        three("Name,ID,Withdrawn", "{name},{id},", "Eve Elm,00105,Yes"),
        BY_ID,
        "not enrolled",
    ),
    "sections with titles that we cannot know": (
        "Name,ID\nAlpha\nAnn Alder,00101\nBo Birch,00102\n\nBeta\nCy Cedar,00103",
        BY_ID,
        "2 (Alpha), 6 (Beta)",
    ),
    "a section whose columns differ": (
        "Name,ID\nAnn Alder,00101\nBo Birch,00102\nTuesday 10:00\nID,Surname,First name\n"
        "00103,Cedar,Cy",
        BY_ID,
        "Row 5 is the header",
    ),
    "a section of leavers": (
        three("Name,ID", "{name},{id}", "Withdrawn", "Eve Elm,00105"),
        BY_ID,
        "figures: 5 (Withdrawn)",
    ),
    "a page of people": (
        three("Teachers\nTam Yew\nStudents", "{name}", "3 students"),
        BY_NAME,
        "not read: 1 (Teachers), 2 (Tam Yew)",
    ),
    "a typed list with titles": (
        "Class list\nGroup A\n1. Ann Alder\n2. Bo Birch\n\nGroup B:\n1. Cy Cedar\nTotal: 3",
        BY_NAME,
        "2 (Group A)",
    ),
    "an unknown header, twice": (
        "Ki,Kód\nAnn Alder,00101\nBo Birch,00102\nKi,Kód\nCy Cedar,00103",
        BY_ID,
        "taken for a header",
    ),
    "IDs under an unknown heading, beside phones": (
        three("Name,Mobile,Neptun", "{name},5550000{n},{id}"),
        BY_NAME,
        "not read: 'Mobile', 'Neptun'",
    ),
    "a header of two rows": (
        three("Name,,Student ID\nFirst,Last,", "{given},{family},{id}"),
        BY_ID,
        "Row 2 is the header",
    ),
    "blocks side by side": (
        "No,ID,Name,,No,ID,Name\n1,00101,Ann Alder,,3,00103,Cy Cedar\n2,00102,Bo Birch,,4,,",
        BY_ID,
        "up to 2 students side by side",
    ),
    "blocks side by side with no header": (
        "1,00101,Ann Alder,2,00102,Bo Birch\n3,00103,Cy Cedar",
        BY_ID,
        "",
    ),
    "numbered names side by side with no header": (
        "1,Ann Alder,2,Bo Birch\n3,Cy Cedar",
        list(zip(NAMES, "123", strict=True)),
        "several people: 1 (as 2)",
    ),
    "a column for each member": (
        "Team,Student 1,Student 2,Student 3\nRed,Ann Alder,Cy Cedar,\nBlue,Bo Birch,,",
        BY_NAME,
        "up to 3 students",
    ),
    "a leader and the members": (
        "组号,组长,组员\n1,Ann Alder,Bo Birch、Cy Cedar",
        BY_NAME,
        "up to 2",
    ),
    "a cell for each team": (
        "Team,Members\nRed,Ann Alder; Bo Birch\nBlue,Cy Cedar",
        BY_NAME,
        "not read: 'Team'",
    ),
    "lists of names and IDs": (
        "Names,Student IDs\nAnn Alder; Bo Birch,00101; 00102\nCy Cedar,00103",
        BY_ID,
        "",
    ),
    "a team with one address": (
        "Members,Email\nAnn Alder & Bo Birch & Cy Cedar,team@example.org",
        BY_NAME,
        "",
    ),
    "a row for each team": ("Group 1,Ann Alder,Bo Birch,Cy Cedar", BY_NAME, ""),
    "a name and a tutor's name": (
        three("ID,Name,Name,Parent email", "{id},{name},Tam Yew,home@example.org"),
        BY_ID,
        "not read: 'Name', 'Parent email'",
    ),
    "postcodes, which are no IDs": (
        three("Name,Postcode,Email", "{name},1011{n},{mail}"),
        BY_ADDRESS,
        "not read: 'Postcode'",
    ),
    "a second address": (
        three("Name,Email 1,Email 2", "{name},{mail},home{n}@example.org"),
        BY_ADDRESS,
        "not read: 'Email 2'",
    ),
}
# Nothing in the structure of these rows shows that they are no students, so they get a spare sheet.
SPARE = {
    "Blackboard": ["Eve Elm"],
    "Google Classroom in a language that we lack": ["Pontok"],
    "Teams' attendance report": ["Tam Yew", "3. In-Meeting Activities"],
    "Zoom's report, with a summary above": ["3"],
    "Banner": ["Gus Gum"],
    "a leaver among other remarks": ["Eve Elm"],
    "a waiting list with a header of its own": ["Waitlisted students", "Eve Elm"],
    "a Chinese register": ["3人"],
    "a registrar's report": ["This list is for internal use only"],
    "several roles": ["Uma Fir"],
    "roles and statuses under unknown headings": ["Tam Yew", "Eve Elm"],
    "figures around the marks": ["Keskiarvo", "Max", "Min", "University of Somewhere"],
    "marks with no IDs": ["Max", "Min"],
    "a log of a meeting": NAMES,
    "sections with titles that we cannot know": ["Alpha", "Beta"],
    "a section whose columns differ": ["Tuesday 10:00"],
    "a section of leavers": ["Eve Elm"],
}


@SAVERS
@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_gives_its_students_and_tells_of_the_rest(tmp_path, export, save):
    text, expected, note = EXPORTS[export]
    listed, notes = students(save(tmp_path, text))
    assert [student for student in listed if student in expected] == expected
    assert [name for name, key in listed if (name, key) not in expected] == SPARE.get(export, [])
    assert note in notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann Alder, Bo Birch, Cy Cedar", BY_NAME),
        ("Ann Alder & Bo Birch\nCy Cedar", BY_NAME),
        ("Team 1: Ann Alder, Bo Birch and Cy Cedar", BY_NAME),
        ("Ann, Bo, Cy", [(name, name) for name in ("Ann", "Bo", "Cy")]),
        ("Alder, Ann; Birch, Bo", [(name, name) for name in ("Alder, Ann", "Birch, Bo")]),
        (
            "李安、王波\n张三 赵四 孙小五",
            [(n, n) for n in ("李安", "王波", "张三", "赵四", "孙小五")],
        ),
        ("00101李安，00102王波", [("李安", "00101"), ("王波", "00102")]),
        ("00101, 00102, 00103", list(zip(IDS, IDS, strict=True))),
        (three("", "{name} ({id})"), BY_ID),
        (three("", "{id} {name}"), BY_ID),
        (three("", "{name} <{mail}>").replace("\n", "; "), BY_ADDRESS),
        (three("", '"{name}" <{mail}>').replace("\n", ", "), BY_ADDRESS),
        (three("", "{name},{mail},home{n}@example.org"), BY_ADDRESS),
        (three("", "{name},{id},5550000{n}").replace("5550000", "5"), BY_ID),
        (three("", "{name},Group {n}"), [(f"{x}, Group {n}",) * 2 for n, x in enumerate(NAMES, 1)]),
        (three("Thi Thu Ta", "{name},{id}"), [("Thi Thu Ta",) * 2, *BY_ID]),
        *(
            (separator.join(ADDRESSES), list(zip(ADDRESSES, ADDRESSES, strict=True)))
            for separator in (" ", ",", "; ", "\t", "，")
        ),
        (
            "To: Alder, Ann <ann@example.org>; bo@example.org",
            [("Alder, Ann", ADDRESSES[0]), (ADDRESSES[1], ADDRESSES[1])],
        ),
    ],
)
def test_text_with_no_header(tmp_path, text, expected):
    assert students(save_text(tmp_path, text))[0] == expected


AWKWARD_NAMES = [
    "Eve Elm",
    "Sukarno",
    "Max",
    "Li Min",
    "Max Page",
    "Mark Summer",
    "Eve Points",
    "Eve Test",
    "Eve Staff",
    "eve elm",
    "Eve van der Elm",
    "Kim Min-su",
    "Eve Elm (joined 12/9)",
    "Eve Elm - joined in week 3",
    "Eve Elm 2",
    "班超",
    "高分",
    "欧阳小明",
    "O'Elm",
    "Nome",
    "A. Weight",
    "Ta",
    "Ta Min",
    "Mark Points",
    "黄页",
    "Thi Thu Ta",
    "Min Ta",
    "Summer Day",
    "Page",
    "Maria de los Angeles del Rio y Leon",
    "Class Andersson",
]


@SAVERS
@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_real_student_with_no_id_is_kept(tmp_path, name, save):
    listed, notes = students(save(tmp_path, three("Name,ID,Quiz", "{name},{id},8", name)))
    assert listed == [*BY_ID, (name, name)]
    assert f"no ID or address, but were read as students: 5 ({name})" in notes
    listed, _ = students(save(tmp_path, three("Di Dogwood", "{name}", name, "Flo Fir")))
    assert listed[4] == (name, name) and len(listed) == 6


@SAVERS
@pytest.mark.parametrize(
    "name", ["Total", "Points", "Date", "Student", "Section 2", "Teacher", "平均"]
)
def test_a_student_who_is_named_like_a_keyword_is_kept_by_an_id_or_address(tmp_path, name, save):
    text = three("Name,ID,Email", "{name},{id},", f"{name},00104,", f"{name},,di@example.org")
    assert students(save(tmp_path, text))[0] == [*BY_ID, (name, "00104"), (name, "di@example.org")]


@SAVERS
@pytest.mark.parametrize(
    ("text", "count"),
    [
        (three("Last name,First name,Email\nDate,Eve,", "{family},{given},{mail}", "Sukarno,,"), 5),
        (three("Name,ID\nEve Elm,", "{name},{id}", "\nFlo Fir,"), 5),
        (three("Name,ID", "{name},{id}", ",00104", "Eve Elm,n/a", "Flo Fir,n/a"), 6),
        (three("Name,Role", "{name},Teacher"), 3),
        (three("Name,Role", "{name},Analyst", "Eve Elm,Project manager", "Flo Fir,Designer"), 5),
        (three("Name,Role", "{name},Analyst", "Eve Elm,Staff engineer"), 4),
        (three("Waiting list\nName,ID", "{name},{id}"), 3),
        (three("Name,Status", "{name},Inactive"), 3),
        (three("Name,Status", "{name},", "Eve Elm,Former exchange student", "Flo Fir,Former"), 5),
        (three("Name,ID", "{name},{id}", "Instructor:", "Name,ID", "Eve Elm,00105"), 4),
        (three("Name,Seat", "{name},Right", "Eve Elm,Left"), 4),
        (three("Name,Email", "{name},{mail}", "20260105,eve@example.org"), 4),
        (three("", "10{n},{name},8", "101,Ann Alder,9"), 3),
        (three("Name,Partner", "{name},none"), 3),
        (three("", "{name},2026"), 3),
        (three("Name,ID", "Jo Ash,{id}", "Jo Ash,"), 4),
        (three("Name,Role", "{name},Student", "Eve Elm,Auditor", "Flo Fir,"), 5),
        (three("Name,Status", "{name},Absent", "Eve Elm,Left early", "Flo Fir,Not submitted"), 5),
        (three("", "Student {n}"), 3),
        (three("", "Team {n}"), 3),
        (three("Name,ID", "{name},{id}", "Mark Elm: exchange,00104"), 4),
        (three("Di Dogwood\nTeacher\nTam Yew\n\nEve Elm", "{name}"), 6),
        (three("Tutor\nDi Dogwood", "{name}"), 4),
        (three("", "{name}: present"), 3),
        ("Ann Alder\n\nBo Birch\n\nCy cedar", 3),
        (three("Name,Status", "{name},", "Eve Elm,Waiting for the teacher"), 4),
        (three("Name,ID\nWithdrawn,0", "{name},{id}"), 3),
        ("Alder,Ann\nLast,Eve\nBirch,Bo", 3),
        ("Ann,Alder\nAnh,Ta\nBo,Birch", 3),
        (three("Name,Group leader", "{name},No", "Eve Elm,Yes"), 4),
        (three("", "{name},{mail},Tam Yew,tam@example.org"), 3),
        (three("", "{id},{name},20260,Applied Physics"), 3),
        (three("Di Dogwood\nEve Elm - 3rd year\nFlo: late", "{name}", "Nguyen van an"), 7),
        ("Username\naalder\nbbirch2\nc3cedar", 3),
        ("ID,Quiz\nAB 101,3\nAB 102,4", 2),
        ("李安\n王平均\n张三", 3),
        ("Alder Ash,Ann May\nBirch Elm,Bo\nCedar,Cy Jay", 3),
        (three("", "{name},Mechanical Engineering"), 3),
        (three("Username", "{given}_{n}"), 3),
        ("李安,男,机械学院\n王波,女,机械学院", 2),
        ("ID,Name\n101,Ann Alder\n00101,Bo Birch", 2),
        ("Name\nWang Li\nLi Wang\nYang Lin\nLin Yang\nWang Li", 5),
        (three("Name,Role", "{name},Student", "Eve Elm,Student teacher", "Flo Fir,Manager"), 5),
        (three("Name,Status", "{name},Enrolled", "Eve Elm,Dropped the lab", "Flo Fir,Retired"), 5),
        (three("Name,Employed", "{name},Yes", "Eve Elm,No"), 4),
        (three("Name,Notes", "{name},", "Eve Elm,Left", "Flo Fir,Teacher"), 5),
        (three("Name,Partner", "{name},Acme {given} Works"), 3),
        (three("", "{name},Applied {family},New {given}"), 3),
        (three("Email,Supervisor", "{mail},Dr {family}"), 3),
    ],
)
def test_an_innocent_list_loses_and_gains_nobody(tmp_path, text, count, save):
    assert len(students(save(tmp_path, text))[0]) == count


@pytest.mark.parametrize(
    "text", ["Alder Ash, Ann May\nBirch Elm, Bo Jay", "Ann Ash / Bo Elm\nCy", "李安 王波\n张三"]
)
def test_a_row_that_could_be_one_name_or_two_is_told(tmp_path, text):
    listed, notes = students(save_text(tmp_path, text))
    assert len(listed) == 2 and "read as one student" in notes


def test_a_pair_under_a_heading_for_members_is_two_students(tmp_path):
    text = 'Team,Members\nRed,"Ann Alder, Bo Birch"\nBlue,Cy Cedar\n'
    assert students(save_text(tmp_path, text))[0] == BY_NAME


def test_every_section_of_a_workbook_is_read_and_nothing_else(tmp_path):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    path = save_sheets(
        tmp_path,
        hide,
        Teachers="Name,ID\nUma Fir,00901",
        About="How to use this file\nEnter marks out of ten,#REF!",
        Monday="Name,ID\nAnn Alder,00101\nBo Birch,00102",
        Friday="00103,Cy Cedar\n00102,Bo Birch",
        Marks=three("Name,ID,Quiz", "{name},{id},8"),
        Assignments="Name,Due\nProblem Set One,Friday",
        Staff="Name,ID\nTam Yew,00900",
        Old="Name,ID\nEve Elm,00105",
    )
    listed, notes = students(path)
    assert listed == BY_ID
    for note in ("About: It was not", "Staff: It was not", "not read: Old", "were skipped"):
        assert note in notes


def test_a_sheet_that_alone_has_no_ids_is_told(tmp_path):
    path = save_sheets(tmp_path, A=three("Name,ID", "{name},{id}"), B="Name\nMidterm Exam")
    assert "B: Rows that have no ID or address, but were read as students" in students(path)[1]


def test_namesakes_in_two_sections_are_two_students(tmp_path):
    path = save_sheets(tmp_path, A="Ann Alder\nBo Birch", B="Ann Alder\nCy Cedar\nDi Dogwood")
    assert [key for _, key in students(path)[0]][1:3] == ["Bo Birch", "Ann Alder (2)"]


def test_what_a_workbook_shows_about_a_row(tmp_path, resaved):
    def edit(book):
        sheet = book["List"]
        sheet.merge_cells("A5:C5")
        sheet["A6"] = datetime.date(2026, 9, 1)

    rows = "Operations Research", ",", "Mittlere Streuung,,=MAX(C2:C4)"
    path = save_sheets(tmp_path, edit, List=three("Name,ID,Quiz", "{name},{id},1", *rows))
    listed, notes = students(resaved(path))
    assert listed == [*BY_ID, ("Operations Research",) * 2]
    assert "figures: 7 (Mittlere Streuung)" in notes


PAGE = """<html><head><meta charset="{charset}"><style>td {{color: red}}</style></head><body>
<table><tr><td colspan=3>名单</td></tr></table>
<table><tr><th>班级<th>学号<th>姓名
<tr><td rowspan=2>一班<td>&nbsp;00101<td><a href="#"><b>李</b>安</a>
<tr><td>00102<td>Bo
 B&icirc;rch</table>"""


@pytest.mark.parametrize("charset", ["utf-8", "utf-16", "gb2312"])
def test_a_page_is_read_in_its_own_encoding(tmp_path, charset):
    (tmp_path / "class.xls").write_text(PAGE.format(charset=charset), charset)
    assert students(tmp_path / "class.xls")[0] == [("李安", "00101"), ("Bo Bîrch", "00102")]


@pytest.mark.parametrize("name", ["export.xls", "export.xlsx", "export.txt", "export"])
@SAVERS
def test_the_extension_does_not_count(tmp_path, name, save):
    path = save(tmp_path, three("Name,ID", "{name},{id}"))
    assert students(path.rename(tmp_path / name))[0] == BY_ID


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old Office format"),
        (b'<?xml version="1.0"?><Workbook><Table><Row/></Table></Workbook>', "XML of 2003"),
        (b'[\n {\n  "name": "Ann Alder"\n }\n]', "holds JSON"),
        (b"%PDF-1.7", "a PDF file"),
        (b"MIME-Version: 1.0\n", "a web archive"),
        (b"<!DOCTYPE html><p>Please log in", "with no table"),
        (b"<table><tr><td>Ann Alder<tr><td>Bo B", "cut off"),
        (b"<table><tr><td colspan=5000>Ann</table>", "more than the limit"),
        (("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), "OpenDocument"),
        (("word/document.xml", ""), "a text document"),
    ],
)
def test_a_file_that_is_not_read_is_named_for_what_it_is(tmp_path, content, message):
    path = tmp_path / "class.csv"
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(*content)
    with pytest.raises(InputError, match=message):
        read_class_list(path)


CELLS = st.sampled_from(
    [*NAMES, *IDS, *ADDRESSES, "", "Name", "ID", "Email", "Role", "Teacher", "Total", "1", "#", ";"]
    + ["First name", "Student 2", "(", ":", "李安", "A & B", "<b>", '"', "-", "Group 1:", "\t"]
)


@settings(max_examples=300)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=6))
def test_any_table_gives_distinct_students_or_an_error(tmp_path_factory, rows):
    path = save_text(tmp_path_factory.getbasetemp(), "\n".join(map(",".join, rows)))
    try:
        listed, _ = students(path)
    except InputError as error:
        assert path.name in str(error)
    else:
        assert len({key for _, key in listed}) == len(listed) and all(all(pair) for pair in listed)
