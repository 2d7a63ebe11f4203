"""Lines as project tools and skills matrices export them: nobody lost, and nobody invented."""

import datetime
from dataclasses import replace
from html import escape

import pytest
from openpyxl.styles import Alignment
from sheet_makers import CLEAN, SAVERS, column, error_of, save_csv, save_xlsx, yard

from skillevo import read_instance, write_instance
from skillevo.files import read_with_notes


def table(text):
    """Rows from lines of text, with a bar between cells. Digits become numbers."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]
    width = max(map(len, rows))
    cells = [row + [""] * (width - len(row)) for row in rows]
    return [[int(cell) if cell.isdigit() else cell or None for cell in row] for row in cells]


def network(text):
    return yard() | {"Activities": table(text)}


def matrix(text):
    sheets = yard() | {"Workers": table(text)}
    del sheets["Experience"]
    return sheets


NETWORKS = {
    "MS Project, with nested summaries and an inactive task": (
        """type|ID|Active|Task Mode|Name|Duration|Predecessors|Outline Level|Weld|Paint
        Barge|0|Yes|Auto|Barge project|2.6 wks||0
        |1|Yes|Auto|Keel|6 days||1|2
        |2|Yes|Auto|Body|4.33 days|1|1
        |3|Yes|Auto|Steel|4 days||2
        |4|Yes|Auto|Sides|4 days?||3|2
        |5|Yes|Auto|Primer|4 days||2||1
        |6|No|Auto|Polish|9 days|2|1||1
        |7|Yes|Auto|Finish|3 days|6|1|1|1""",
        "as inactive: 8 (Polish)",
    ),
    "an inactive summary task takes its subtasks along": (
        """type|Name|Duration|Predecessors|Outline Level|Active|Weld|Paint
        Barge|Keel|6||1|Yes|2
        Barge|Sides|4|Keel|1|Yes|2
        Barge|Primer|4|Keel|1|Yes||1
        Barge|Extras|4|Sides;Primer|1|No
        Barge|Flag|4||2|Yes||1
        Barge|Finish|3|Extras|1|Yes|1|1""",
        "as inactive: 6 (Flag)",
    ),
    "a summary task with a crew, named like its subtask": (
        """type|ID|Name|Duration|Predecessors|Outline Level|Weld|Paint
        Barge|1|Keel|6||1|1
        Barge|2|Keel|6||2|2
        Barge|3|Sides|4|1|1|2
        Barge|4|Primer|4|2|1||1
        Barge|5|Finish|3|3;4|1|1|1""",
        "own crews were not read: Keel",
    ),
    "German MS Project": (
        """Typ|Nr.|Aktiv|Vorgangsname|Dauer|Vorgänger|Gliederungsebene|Weld|Paint
        Barge|1|Ja|Keel|6 Tage||1|2
        Barge|2|Ja|Rumpf|4 Tage|1EA|1
        Barge|3|Ja|Sides|4 Tage||2|2
        Barge|4|Ja|Primer|4 Tage||2||1
        Barge|5|Nein|Flagge|1 Tag||2||1
        Barge|6|Ja|Finish|3 Tage|2|1|1|1""",
        "summary task: 3 (Rumpf)",
    ),
    "French MS Project": (
        """Type|N°|Nom de la tâche|Durée|Prédécesseurs|Weld|Paint
        Barge|1|Keel|6 jours||2
        Barge|2|Sides|4 jours|1FD|2
        Barge|3|Primer|4 jours|1||1
        Barge|4|Finish|3 jours|2;3|1|1""",
        "by the IDs",
    ),
    "Chinese MS Project": (
        """型号|标识号|活动|任务名称|工期|前置任务|大纲级别|Weld|Paint
        Barge|1|是|Keel|6 个工作日||1|2
        Barge|2|是|船体|4 个工作日|1|1
        Barge|3|是|Sides|4 个工作日||2|2
        Barge|4|是|Primer|4 个工作日||2||1
        Barge|5|否|挂旗|1 个工作日||1||1
        Barge|6|是|Finish|3 个工作日|2|1|1|1""",
        "inactive: 6 (挂旗)",
    ),
    "GanttProject": (
        """type|ID|Name|Begin date|Duration|Predecessors|Outline number|Weld|Paint
        Barge|0|Keel|1/4/27|6||1|2
        Barge|7|Body|1/12/27|4|0-FS|2
        Barge|3|Sides|1/12/27|4||2.1|2
        Barge|4|Primer|1/12/27|4||2.2||1
        Barge|5|Finish|1/16/27|3|7-FS=P0D|3|1|1""",
        "summary task: 3 (Body)",
    ),
    "GanttProject, whose first task has the ID 0": (
        """type|ID|Name|Duration|Predecessors|Weld|Paint
        Barge|0|Keel|6||2
        Barge|1|Sides|4|0|2
        Barge|2|Primer|4|0||1
        Barge|3|Finish|3|1;2|1|1""",
        "by the IDs",
    ),
    "a WBS, whose summary has only a name": (
        """type|WBS|Task|Duration|Predecessors|Weld|Paint
        Barge|1|Keel|6||2
        Barge|2|Body
        Barge|2.1|Sides|4|1|2
        Barge|2.2|Primer|4|1||1
        Barge|3|Finish|3|2|1|1""",
        "summary task: 3 (Body)",
    ),
    "Primavera, with both its headers and both lists": (
        """|task_code|status_code|wbs_id|task_name|target_drtn_hr_cnt|pred_list|succ_list
        type|Activity ID|Activity Status|WBS Code|Activity Name|(*)Original Duration(d)|\
(*)Predecessors|(*)Successors|Predecessor Details|Weld|Paint
        Barge|A10|Completed|B.1|Keel|6||A20, A30||2
        Barge|A20|In Progress|B.1.1|Sides|4|A10|A40|A10: FS|2
        Barge|A30|Not Started|B.1.1|Primer|4|A10|A40|A10: FS||1
        Barge|A40|Not Started|B.2|Finish|3|A20, A30||A20: FS, A30: FS|1|1""",
        "not read: Predecessor Details",
    ),
    "Smartsheet, with parents and row numbers": (
        """type|Task Name|Parent|Duration|Predecessors|Weld|Paint
        Barge|Keel||6d||2
        Barge|Body||4d|1
        Barge|Sides|Body|4d||2
        Barge|Primer|Body|4d|||1
        |
        Barge|Finish||3d|2|1|1""",
        "counted from the header: 1 is Keel",
    ),
    "TeamGantt": (
        """type|WBS #|Name / Title|Duration|Predecessors|Weld|Paint
        Barge|1|Barge|13
        Barge|1.1|Keel|6||2
        Barge|1.2|Body|4|1.1
        Barge|1.2.1|Sides|4||2
        Barge|1.2.2|Primer|4|||1
        Barge|1.3|Finish|3|1.2|1|1""",
        "summary task: 2 (Barge), 4 (Body)",
    ),
    "row numbers beside a WBS": (
        """type|WBS|Task|Duration|Predecessors|Weld|Paint
        Barge|1|Keel|6||2
        Barge|2|Body|4|1
        Barge|2.1|Sides|4||2
        Barge|2.2|Primer|4|||1
        Barge|3|Finish|3|3, 4|1|1""",
        "counted from the header",
    ),
    "the numbers of the spreadsheet's rows": (
        """type|Task|Duration|Predecessors|Weld|Paint
        Barge|Keel|6||2
        Barge|Sides|4|2|2
        Barge|Primer|4|2||1
        Barge|Finish|3|3, 4|1|1""",
        "row numbers: 2 is Keel",
    ),
    "row numbers beside a WBS with no summary task": (
        """type|WBS|Task|Duration|Dependent on|Weld|Paint
        Barge|1.1|Keel|6||2
        Barge|1.2|Sides|4|1|2
        Barge|1.3|Primer|4|1||1
        Barge|1.4|Finish|3|2;3|1|1""",
        "counted from the header",
    ),
    "ProjectLibre, whose IDs have no heading": (
        """type||Name|Duration|Predecessors|Weld|Paint
        Barge|1|Keel|6||2
        Barge|4|Sides|4|1|2
        Barge|6|Primer|4|1||1
        Barge|7|Finish|3|4;6|1|1""",
        "in column B: 1 is Keel",
    ),
    "Primavera, with the titles of groups under the IDs": (
        """type|Activity ID|Activity Name|Original Duration|Predecessors|Weld|Paint
        Barge|Hull||10
        Barge|A10|Keel|6||2
        Barge|A20|Sides|4|A10|2
        |Coating||7
        Barge|A30|Primer|4|A10||1
        Barge|A40|Finish|3|A20, A30|1|1""",
        "5 (Coating)",
    ),
    "IDs under an unknown heading": (
        """type|Pos|Task|Duration|Predecessors|Weld|Paint
        Barge|10|Keel|6||2
        Barge|20|Sides|4|10|2
        Barge|30|Primer|4|10||1
        Barge|40|Finish|3|20, 30|1|1""",
        "in column B: 10 is Keel",
    ),
    "Jira": (
        """Project|Summary|Issue key|Issue id|Parent|Status|Original Estimate|\
Inward issue link (Blocks)|Inward issue link (Blocks)|Outward issue link (Blocks)|\
Inward issue link (Relates)|Weld|Paint
        Barge|Finish|B-5|105||To Do|3|B-2|||B-1|1|1
        Barge|Flag|B-6|106||Won't Do|3||||||1
        Barge|Sides|B-3|103|102|To Do|4|||||2
        Barge|Primer|B-4|104|102|To Do|4||||||1
        Barge|Body|B-2|102||To Do
        Barge|Keel|B-1|101||Done|6|||B-2||2""",
        "inactive: 3 (Flag)",
    ),
    "numbered columns of predecessors": (
        """type|activity|duration|Predecessor 1|Predecessor B|Weld|Paint
        Barge|Keel|6|||2
        Barge|Sides|4|Keel||2
        Barge|Primer|4||Keel||1
        Barge|Finish|3|Sides|Primer|1|1""",
        "",
    ),
    "a second column beside our own heading": (
        """type|activity|duration|predecessors|Pred. 2|Weld|Paint
        Barge|Keel|6|||2
        Barge|Sides|4|Keel||2
        Barge|Primer|4|Keel|||1
        Barge|Finish|3|Sides|Primer|1|1""",
        "",
    ),
    "successors by row number, in Chinese": (
        """型号|工序|工期|紧后工序|Weld|Paint
        Barge|Keel|6|2、3|2
        Barge|Sides|4|4|2
        Barge|Primer|4|4||1
        Barge|Finish|3|无|1|1""",
        "Each successor in Activities waits",
    ),
    "some links as predecessors, and some as successors": (
        """type|activity|duration|Depends on|Followed by|Weld|Paint
        Barge|Keel|6||Sides|2
        Barge|Sides|4|||2
        Barge|Primer|4|Keel|Finish||1
        Barge|Finish|3|Sides||1|1""",
        "Each successor in Activities waits",
    ),
}


def links(line):
    activities = line.projects[0].activities
    return {a.name: (a.duration, sorted(a.predecessors), dict(a.demand)) for a in activities}


@SAVERS
@pytest.mark.parametrize("export", NETWORKS)
def test_an_exported_network_is_the_plain_one(read, export, save):
    text, note = NETWORKS[export]
    line, notes = read(network(text), save)
    assert links(line) == links(read(yard())[0])
    assert note in notes


def test_indents_and_a_merged_heading(read):
    def edit(book):
        book["ACTIVITIES"].merge_cells("D1:E1")
        book["ACTIVITIES"]["B4"].alignment = Alignment(indent=1)
        book["ACTIVITIES"]["B5"] = "   Primer"

    text = """type|activity|duration|predecessors||Weld|Paint
        Barge|Keel|6|||2
        Barge|Body|4||Keel
        Barge|Sides|4|||2
        Barge|Primer|4||||1
        Barge|Finish|3|Sides|Primer|1|1"""
    assert read(network(text), edit=edit)[0] == read(yard())[0]


@SAVERS
def test_each_type_has_its_own_outline_and_its_own_row_numbers(read, save):
    text = """type|activity|duration|predecessors|Outline Level|Weld|Paint
        Barge|Keel|6||1|2
        Barge|Sides|4|1|1|2
        Tug|Hull|4||2|1
        Tug|Deck|3|1|2||1"""
    barge, tug = read(network(text), save)[0].project_types
    assert [list(a.predecessors) for a in (*barge.activities, *tug.activities)] == [
        [],
        ["Keel"],
        [],
        ["Hull"],
    ]


REAL_WORK = {
    "a step that was numbered in between": "ID\n1\n2\n2.1\n3\n4",
    "a level of difficulty": "Level\n1\n2\n3\n1\n2",
    "work that is done or on hold": "Status\nDone\nOn hold\nSuspended\nNot started\nNo status",
    "the block of a hull": "Block\n2\n3\n4\n5\n",
    "parts that are not yet there": "Available\nYes\nNo\nNo\nYes\nYes",
    "a blank under Active": "Active\nYes\n\n\n\nYes",
    "a wait that its follower is numbered after": "WBS\n1\n2\n3\n4.1\n4",
}


@SAVERS
@pytest.mark.parametrize("case", REAL_WORK)
def test_real_work_is_not_taken_for_a_summary_or_for_inactive(read, case, save):
    wait = ("Activities", ["Barge", "Dry", 2, "Primer"]), ("Activities", "D5", "Sides; Dry")
    marks = column("Activities", "G", *REAL_WORK[case].split("\n"))
    assert read(yard(*wait, *marks), save)[0] == read(yard(*wait))[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (  # By the column, Finish follows Sides, and by the rows it follows Primer.
            "type|Pos|Task|Duration|Pred|Weld|Paint\nBarge|1|Keel|6||2\nBarge|3|Primer|4|1||1\n"
            "Barge|2|Sides|4|1|2\nBarge|4|Finish|3|2|1|1",
            "add a column 'ID'",
        ),
        (  # The IDs have no heading, and the rows were sorted.
            "type||Task|Duration|Pred|Weld|Paint\nBarge|1|Keel|6||2\nBarge|3|Primer|4|1||1\n"
            "Barge|2|Sides|4|1|2\nBarge|4|Finish|3|2|1|1",
            "add a column 'ID'",
        ),
        (
            "type|Task|Duration|Pred|Weld|Paint\nBarge.|Keel|6||2\nBarge|Sides|4|Keel|2",
            "unknown predecessor 'Keel' in type 'Barge'",
        ),
        (
            "type|ID|Task|Duration|Pred|Weld|Paint\nBarge|A|Keel|6||2\nBarge|B|Top|4|A: FS 2|2",
            "has a lag",
        ),
        (
            "type|Task|Duration|Successors|Weld|Paint\nBarge|Keel|6|Side|2",
            "(cell D2): unknown successor 'Side'",
        ),
        (
            "type|ID|Task|Duration|Pred|Weld|Paint\nBarge|1|Keel|6||2\nBarge|2|Sides|4|1AA|2",
            "a link of the kind AA",
        ),
        (
            "type|ID|Task|Duration|Pred|Weld|Paint\nBarge|1|Keel|6||2\nBarge|2|Sides|4|1-FS=P2D|2",
            "has a lag",
        ),
        (
            "type|Task|Duration|Pred|Outline Level|Weld|Paint\nBarge|Body|6||1\n"
            "Barge|Keel|6|Body|2|2",
            "precedence cycle",
        ),
        (
            "type|Task|Duration|Pred|Summary|Weld|Paint\nBarge|Body|6||Yes\nBarge|Keel|6||No|2",
            "(cell E2): this is a summary task",
        ),
    ],
)
def test_links_that_cannot_be_trusted_are_refused(tmp_path, text, message):
    assert message in error_of(save_xlsx(tmp_path, network(text)))


def test_a_predecessor_that_is_listed_twice_survives_a_round_trip(tmp_path):
    *others, last = CLEAN.project_types[0].activities
    twice = replace(last, predecessors=2 * list(last.predecessors))
    line = replace(CLEAN, project_types=[replace(CLEAN.projects[0], activities=[*others, twice])])
    write_instance(line, tmp_path / "line")
    assert read_instance(tmp_path / "line") == line


LEVELS = "worker|Weld|Paint\nIda Ash|3|2\nJon Elm|1|2\nKit Oak|2|1\n"
WITH_DETAILS = """Staff no|Name|base wage|Weld|Paint|Score
    E1|Ida Ash|9|3|2|5
    E2|Jon Elm|2|1|2|3
    E3|Kit Oak|3|2|1|3
    """
THE_THREE = ["Ida Ash", "Jon Elm", "Kit Oak"]


@SAVERS
@pytest.mark.parametrize(
    "text",
    [
        LEVELS + "Coverage|2|2",
        LEVELS + "Required level|L3|L2\nGap|-1|0",
        LEVELS + "|\nMinimum required|2|3\n# trained (level 2 or above)|2|2\nCoverage %|67%|67%",
        LEVELS + "% proficient|67%|67%\nSkill index|0.67|0.56\nTraining need|0|0\n多能工率|1|1",
        LEVELS + "No. at level 2+|2|2\nNeeded per shift|2|1\nPrepared by|J. Yew",
        LEVELS.removeprefix("worker"),
        LEVELS + "Soll|3|3\n所需人数|2|2\nCouverture|1|1",
        LEVELS + "|\nKey\n1|Learner\n2|Works alone\n3|Can teach",
        LEVELS.replace("\n", "\nTarget|3|3\nLast assessed|2026-05-04|2026-06-01\n", 1),
        WITH_DETAILS + "Coverage|||3|1|4",
        "Name|Status|Weld|Paint\nIda Ash|Active|3|2\nLou Fir|Left in May|3|3\n"
        "Jon Elm|Left-handed|1|2\nKit Oak||2|1",
        "姓名|是否在职|Weld|Paint\nIda Ash|是|3|2\nLou Fir|否|3|3\nJon Elm|是|1|2\nKit Oak|是|2|1",
        "Surname|First name|Weld|Paint\nAsh|Ida|3|2\nElm|Jon|1|2\nSurname|First name|Weld|Paint\n"
        "Oak|Kit|2|1\nCoverage||2|2",
        "Name|Vorname|Weld|Paint\nAsh|Ida|3|2\nElm|Jon|1|2\nOak|Kit|2|1",
        "Name of employee|Weld|Paint\nIda Ash|3|2\nJon Elm|1|2\nKit Oak|2|1",
        "worker|First name|Weld|Paint\nIda Ash|Ida|3|2\nJon Elm|Jonathan|1|2\nKit Oak|K|2|1",
    ],
)
def test_only_the_workers_of_a_matrix_are_read(read, text, save):
    def skills(line):
        return [(worker.name, dict(worker.efficiency)) for worker in line.workers]

    assert skills(read(matrix(text), save)[0]) == skills(read(matrix(LEVELS))[0])


def test_a_row_of_formulas_or_of_dates_is_no_worker(read, resaved):
    sheets = matrix(LEVELS + "Lou Fir|=SUMPRODUCT(--(B2:B4>=3))|=COUNTIF(C2:C4,2)")
    sheets["Workers"].append(["Audit", datetime.date(2026, 5, 4), datetime.date(2026, 6, 1)])
    assert [worker.name for worker in read(sheets, then=resaved)[0].workers] == THE_THREE


@SAVERS
@pytest.mark.parametrize(
    ("text", "name", "is_told"),
    [
        (LEVELS + "Lou Fir|2|2", "Lou Fir", True),
        (LEVELS + "Lou Fir|1|2", "Lou Fir", False),
        (LEVELS + "|\nLou Fir|2|2", "Lou Fir", True),
        (LEVELS + "|\nLou Fir|3|1", "Lou Fir", True),
        (LEVELS + "Sukarno|2|2", "Sukarno", True),
        (LEVELS + "Spare|1|1", "Spare", False),
        (LEVELS + "Lou Gap|1|1", "Lou Gap", True),
        (LEVELS + "Max|3|2", "Max", True),
        (LEVELS + "Tommy Sum|1|1", "Tommy Sum", True),
        (LEVELS + "|\nLou Fir (qualified)|1|1", "Lou Fir (qualified)", True),
        (LEVELS + "A. Cover|1|1", "A. Cover", False),
        (LEVELS + "Day shift coverage|1|2", "Day shift coverage", True),
        (LEVELS + "|\nPolyvalenz|3|3", "Polyvalenz", True),
        (LEVELS + '"Coverage"|2|2', "Coverage", False),
        (LEVELS + "王平均|1|1", "王平均", True),
        (WITH_DETAILS + "|Lou Fir||2|2|4", "Lou Fir", True),
        (WITH_DETAILS + "E4|Lou Points|1|1|1|2", "Lou Points", False),
        (WITH_DETAILS + "|\n|Apprentice 1||1|1|2", "Apprentice 1", True),
        (WITH_DETAILS + "E4|Target|4|2|2|4", "Target", True),
    ],
)
def test_a_real_worker_who_differs_from_the_others_is_kept(read, text, name, is_told, save):
    line, notes = read(matrix(text), save)
    assert [worker.name for worker in line.workers] == [*THE_THREE, name]
    assert (f"({name})" in notes) == is_told


@SAVERS
def test_an_unusual_row_that_alone_has_no_wage_is_told(read, save):
    text = (
        "worker|base wage|Weld|Paint\nIda Ash|9|3|2\nJon Elm|2|1|2\nKit Oak|3|2|1\nMust have||3|1"
    )
    assert "were read as they stand: 5 (Must have)" in read(matrix(text), save)[1]


@SAVERS
@pytest.mark.parametrize(
    ("heading", "cell"),
    [(heading, "No") for heading in ("Enrolled", "Registered", "Availability", "Certified")]
    + [("Withdrawn", "Yes"), ("Status", "Left the course"), ("Status", "Waitlisted")]
    + [("Status", "Retired hurt, back in May"), ("Notes", "Left")],
)
def test_only_a_plain_status_of_employment_leaves_a_worker_out(read, save, heading, cell):
    text = f"worker|{heading}|Weld|Paint\nIda Ash|{cell}|3|2\nJon Elm||1|2\nKit Oak||2|1"
    line, notes = read(matrix(text), save)
    assert [worker.name for worker in line.workers] == THE_THREE
    assert heading in notes or cell in notes


@SAVERS
@pytest.mark.parametrize(
    ("heading", "cell"), [("", "Primer"), ("Blocking", "Yes"), ("See", "Keel")]
)
def test_an_unknown_column_beside_the_predecessors_adds_no_link(read, save, heading, cell):
    text = f"""type|activity|duration|predecessors|{heading}|Weld|Paint
        Barge|Keel|6|||2
        Barge|Primer|4|Keel|||1
        Barge|Sides|4|Keel|{cell}|2
        Barge|Finish|3|Sides; Primer||1|1"""
    line, notes = read(network(text), save)
    assert links(line) == links(read(yard())[0]) and f"not read: {heading or 'E'}" in notes


def test_advice_to_add_a_worker_names_the_rows_that_were_left_out(tmp_path):
    text = "worker|Status|Weld|Paint\nIda Ash||3|2\nJon Elm|Suspended|2|2"
    message = error_of(save_xlsx(tmp_path, matrix(text)))
    assert "Add a worker" in message and "row 3: this row was left out as inactive" in message


def test_a_written_worker_may_have_any_name(tmp_path):
    names = ["Coverage", "Required level", "Gap", "Bench strength", "1"]
    workers = [replace(w, name=name) for w, name in zip(CLEAN.workers, names, strict=True)]
    for form in ("line", "line.xlsx"):
        write_instance(replace(CLEAN, workers=workers), tmp_path / form)
        assert [worker.name for worker in read_with_notes(tmp_path / form)[0].workers] == names


@SAVERS
def test_names_in_two_columns_are_found_again_in_experience(read, save):
    sheets = matrix("姓|名|Weld|Paint\n李|安|3|2\n王|波|2|2\n张|三|2|1")
    sheets["Experience"] = table("First name|Last name|Weld|Paint\n波|王|7|8")
    worker = read(sheets, save)[0].workers[1]
    assert (worker.name, dict(worker.experience)) == ("王波", {"Weld": 7, "Paint": 8})


@SAVERS
@pytest.mark.parametrize(
    ("title", "text", "layout"),
    [
        ("Workers", "skill|Ida|Jon\nWeld|L3|L1\nPaint|L2|L2", "people across the columns"),
        ("Workers", "Name|Ida|Jon\nWeld|L3|L1\nPaint|L2|L2", "people across the columns"),
        ("Workers", "Area||Ida|Jon\nHot|Weld|3|1\nCold|Paint|2|2", "people across the columns"),
        ("Targets", "|Lead|Second\nWeld|3|2\nPaint|2", "targets across the columns"),
        ("Workers", "Name|Skill|Level\nIda|Weld|3\nIda|Paint|2", "each worker and skill"),
        ("Workers", "Who|What|Level\nIda|Weld|3\nIda|Paint|2\nJo|Weld|1", "each worker and skill"),
        ("Workers", "Name|Trade|Level\nIda|Weld|3\nJon|Weld|2", "skills of each worker in a cell"),
        ("Workers", "Name|Skills\nIda|Weld, Paint\nJon|Weld", "skills of each worker in a cell"),
        (
            "Activities",
            "type|Task|Duration|Pred|Resource Names\nBarge|Keel|6||Weld[200%]\nBarge|Top|3||Paint",
            "skills of each activity in a cell",
        ),
        ("Workers", "worker|Weld|Paint\nIda|U|L\nJon|I|L\nKit|O", "as L1, L2"),
        ("Workers", "worker|Weld|Paint\nIda|●|◑\nJon|◔|◕\nKit|★★", "'●', '◑'"),
        ("Workers", "worker|Weld|Paint\nIda|Expert|Basic\nJon|熟练|✓\nKit|x", "as L1, L2"),
        ("Targets", "target|Weld|Paint\nLead|A|B", "as L1, L2"),
        (
            "Activities",
            "type|Task|Duration|Pred|Weld|Paint\nBarge|Keel|6||x\nBarge|Top|3|||x",
            "the number of workers",
        ),
    ],
)
def test_another_layout_is_named_once_with_two_rows_of_ours(tmp_path, title, text, layout, save):
    sheets = matrix(LEVELS) | {title: table(text)}
    message, header, *rows = error_of(save(tmp_path, sheets)).splitlines()
    assert layout in message and "Rename" not in message
    assert header.endswith("Paint | Weld") and len(rows) == 2
    assert {row.count("|") for row in rows} == {header.count("|")}


@pytest.mark.parametrize(
    ("where", "heading", "is_offered"),
    [
        ("D1", "Predeccessors", True),
        ("D1", "Sucessors", False),
        ("D1", "Dependents", False),
        ("C1", "Remaining Duration", False),
        ("C1", "Total Float", False),
        ("E1", "Wled", True),
        ("E1", "Weld 2", False),
        ("E1", "Meld", False),
    ],
)
def test_renaming_is_offered_only_for_a_misspelling(tmp_path, where, heading, is_offered):
    message = error_of(save_xlsx(tmp_path, yard(("Activities", where, heading))))
    assert heading in message and ("Rename" in message) == is_offered


@pytest.mark.parametrize(
    ("title", "text", "message"),
    [
        ("Workers", "Name|Trade|Weld|Piant\nIda|Weld|3|2\nJon|Paint|2|2", "'Piant'. Rename"),
        (
            "Activities",
            "type|Task|Time|Pred\nBarge|Weld|6\nBarge|Paint|2",
            "no column for the skill",
        ),
        (
            "Activities",
            "type|Task|Time|Weld|Paint\nBarge|Keel|6|1\ntype|Task|Time|Weld|Paint",
            "'predecessors' is missing",
        ),
    ],
)
def test_a_missing_column_is_not_taken_for_another_layout(tmp_path, title, text, message):
    assert message in error_of(save_xlsx(tmp_path, matrix(LEVELS) | {title: table(text)}))


def marked_up(rows, row_tag, cell_start, cell_end):
    cells = [[cell_start + escape(str(c or "")) + cell_end for c in row] for row in rows]
    return "".join(f"<{row_tag}>{''.join(row)}</{row_tag}>" for row in cells)


@pytest.mark.parametrize("form", ["line.xlsx", "line.json"])
@pytest.mark.parametrize(
    "name", ["export.xls", "export.csv", "export.xlsx", "export.json", "export"]
)
def test_a_file_is_read_by_its_content(tmp_path, form, name):
    write_instance(CLEAN, tmp_path / form)
    assert read_instance((tmp_path / form).rename(tmp_path / name)) == CLEAN


def test_the_files_of_a_folder_are_read_by_their_content(tmp_path, read):
    folder = save_csv(tmp_path / "line", yard(), "utf-16", "\t")
    (folder / "Targets.csv").rename(folder / "Targets.xls")
    page = marked_up(yard()["Activities"], "tr", "<td>", "</td>")
    (folder / "Activities.csv").write_text(f"<html><table>{page}</table></html>")
    save_xlsx(tmp_path, {"Sheet1": yard()["Workers"]}).replace(folder / "Workers.csv")
    (folder / "Skills.xlsx").write_text("an older copy")
    assert read_with_notes(folder) == (read(yard())[0], ["Files that were not read: Skills.xlsx."])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"worker\tWeld\nIda\t3\n", "only one sheet; give the folder"),
        (b"<table><tr><td>worker</table>", "only one sheet; give the folder"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old Office format"),
    ],
)
def test_what_cannot_be_a_line_is_named_for_what_it_is(tmp_path, content, message):
    (tmp_path / "line.xlsx").write_bytes(content)
    assert message in error_of(tmp_path / "line.xlsx")
