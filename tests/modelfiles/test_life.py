"""The layouts of a test log. In the tables here, a bar stands for the end of a line."""

from pathlib import Path

import pytest


@pytest.fixture
def life(rpn67):
    def run(table, options=""):
        Path("log.csv").write_text(table.replace("|", "\n") + "\n")
        return rpn67(f"solve life log.csv {options} --json")

    return run


READ = [
    # Two failures and a survivor, in 600 hours.
    *(
        (table, "", (2, 1, 600))
        for table in [
            "TTF (h),F/S|100,F|200,F|300,S",
            "HoursOnTest,Outcome|100,Broken|200,broken|300,Still running",
            "Miles;Result|100;Fail|200;Fail|300;No failure",
            "Stunden;Ausfall|100;ja|200;ja|300;nein",
            "Age,Event|100,1|200,1|300,0",
            "Age,Failed?|100,Y|200,Y|300,N",
            "Age,Failed|100,x|200,x|300,",
            "Age,Suspended|100,|200,|300,yes",
            "Age,Not failed|100,FALSE|200,FALSE|300,TRUE",
            "Age,Censored|100,0.0|200,0.0|300,1.0",
            'Age,"Code (1=suspension, 2=failure)"|100,2|200,2|300,1',
            "Age,Censor (1 = failed)|100,1|200,1|300,0",
            "Age,Status [failed=0]|100,0|200,0|300,1",
            "Age,Status (0: failure 1: still running)|100,0|200,0|300,1",
            "Age,Status|h,1=censored|100,0|200,0|300,1",
            "Status 1 = survived|Age,Status|100,0|200,0|300,1",
            "Age,Status|100,0|200,0|300,1|Note: 1 means suspended",
            "Age,Failed,Survived|100,yes,no|200,yes,no|300,no,yes",
            "Age,stauts|100,failed|200,failed|300,running",
            "Age,State,Status|100,TX,F|200,CA,F|300,NY,S",
            "Age,Status,Failure mode,Failure code|100,F,seal,7|200,F,wear,9|300,S,,",
            "No.,Serial No,Lot,Age,Status,Repair time|1,88,1,100,F,3|2,71,0,200,F,5|3,9,1,300,S,",
            "Age,Status|-,-|100,F|200,F|300,S",
            "100,F|200,F|300,S",
            "Pump test|100 F|200 F|300 S",
            "time status|100 F|200 F|300 S",
            "Life|100|200|>300",
            "Life|100 h|200 h|300 h+",
            "Run time|99:30|200:30|300:00+",
            "Failures,Suspensions|100,300|200,",
            "Censored (h),Time to failure (h)|300,100|-,200",
            "Unit,Failed at (h),Survived to (h)|a,100,|b,200,|c,,300",
            "Time,No. failed,No. surviving|100,1,|200,1,0|300,0,1",
            "Time,# failed,# suspended,Total|100,1,0,1|200,1,0,1|300,0,1,1",
            "Time,Failed,Surviving|100,1,2|200,1,1|300,0,1",
            "Test,7|Temperature,85||Time,Status|100,F|200,F|300,S|Total,",
            "SN,Life|A,100|B,200|C,300+|Target,5000|B10 life,35.8",
            "Supply,Time,Status|Nominal,100,F|5V,200,F|6V,300,S",
            "SN,Hours,Failure date|A,100,2024-03-01|B,200,2024-03-10|C,300,",
            "Start hours,End hours,Status|50,150,F|0,200,F|100,400,S",
            "SN,Hours to failure,Test hours|A,100,300|B,,300|C,200,300",
            "SN,Hours to failure,Running hours|A,100,300|B,n/a,300|C,200,300",
            "In,Failed on,Last seen|2024-01-01,2024-04-10,|2024-01-01,,2024-10-27"
            "|2024-01-01,2024-07-19,2024-10-27",
            "Time,Status|100,F|Time,Status|200,F|# the rest|300,S",
            "Unit,Hours,Status|a,100,F|b,200,F|Subtotal,300,|c,300,S|Grand total,600,|MTBF,300,",
            "In,Out,Status|13/01/2024,22/04/2024,F|01/01/24,19/07/24,F|1/1/2024,27/10/2024,S",
            "Out,In,Status|4/10/2024,1/1/2024,F|7/19/2024,1/1/2024,F|10/27/2024,1/1/2024,S",
            "From;To;F/S|1-Jan-24;10-Apr-24;F|Jan 1, 2024;July 19, 2024;F|2024-01-01;2024/10/27;S",
        ]
    ),
    ("Time,Status,N|100,F,2|300,S,2", "", (2, 2, 800)),
    ("Time,Status,No. of units|100,F,2|300,S,3", "", (2, 3, 1100)),
    ("N,Time|1,100|2,300", "", (2, 0, 400)),
    ("Time,Number failed|100,2|300,1", "", (3, 0, 500)),
    ("Time,Failures|100,2|300,1", "--count Failures", (3, 0, 500)),
    ("Time,Failures|100,2|300,1", "--status Failures", (3, 2, 400)),
    ("Hours,Failures|300,2|100,0", "", (2, 2, 400)),
    ("Truck,Km,No. of breakdowns|T1,100,2|T2,300,4", "", (6, 2, 400)),
    ("Suspension time|100|300", "", (0, 2, 400)),
    ("Suspension arm life|100|300", "", (2, 0, 400)),
    ("Running hours|100|300", "", (2, 0, 400)),
    ("Failure time|1 200|2 300", "", (2, 0, 3500)),
    ("Hours,Miles|100,7|300,8", "--time miles", (2, 0, 15)),
    ("On (h),Off (h)|100,150|300,400", "--time 1 --time 2", (2, 0, 150)),
    ("100,1|300,0", "--time 1 --status 2 --failed 0", (1, 1, 400)),
    (
        "Time,Mode|100,seal|200,wear|300,none",
        "--status Mode --failed seal --failed wear",
        (2, 1, 600),
    ),
    ("Time,Failure mode|100,seal|200,wear|300,", "--status 2", (2, 1, 600)),
    ("Time,Remarks|100,|200,runout|300,DNF", "--failed blank", (1, 2, 600)),
    ("Time,Notes|100,blank|200,", "--status Notes --failed blank", (1, 1, 300)),
    ("Time,Removal reason|100,Unscheduled|200,Scheduled", "--failed unscheduled", (1, 1, 300)),
    ("Hours to failure,Test hours|100,300|,300", "--time 2", (1, 1, 400)),
    ("Hours,Failed,Remaining|0,0,10|100,1,9|200,2,7|500,1,6", "", (4, 6, 4000)),
    ("Hours,Failed,Units left|100,1,3|200,1,2", "", (2, 2, 700)),
    ("Model,Qty,Hours per unit,Failures|A,10,1000,2|B,20,500,1", "", (3, 30, 20000)),
    ("Model,Qty,Total hours,Failures|A,10,1000,2|B,20,500,1", "", (3, 2, 1500)),
    ("Hours,Tested,Failed|100,7,0|500,5,1", "--count Tested --status Failed", (1, 12, 3200)),
    ("Hours,Tested,Failed|100,7,2|500,5,1", "--count none", (3, 0, 700)),
    ("Hours,Qty,Failed|100,7,0|500,5,1", "--count Qty --status Failed --failed 1", (5, 7, 3200)),
    ("Hours,Qty,Failed|100,7,0|500,5,1", "--count Qty --status Failed", (1, 12, 3200)),
    ("Time,Comment|100,cracked|300,end of test", "", (1, 1, 400)),
    ("Time,Work|100,unscheduled|300,scheduled", "", (1, 1, 400)),
    ("SN,Cycles,Freq|,,Hz|a,100,20|b,300,20", "", (2, 0, 400)),
    ("Hours,Sample size,Rejects|100,7,1|500,7,2", "--readouts new", (3, 4, 2200)),
    ("Hours,Defect|100,ja|300,nee", "", (1, 1, 400)),
    ("Hours,Failure code|100,12|200,0|300,7", "--status 2", (2, 1, 600)),
    (
        "Installed,Failed on,Retired,As of|2024-01-01,2024-01-11,,2024-03-01"
        "|2024-01-01,,2024-01-21,2024-03-01|2024-01-01,,,2024-03-01",
        "",
        (1, 2, 90),
    ),
    ("Failed at (h),Removed at (h),Test hours|100,,900|,300,900|,,900", "", (1, 2, 1300)),
    ("Last inspection passed,degC,Failed at inspection|10,25,1000|500,25,600", "", (2, 0, 510)),
    ("Time|100|<200", "", (2, 0, 100)),
    ("Time,Count|1,9000000", "", (9000000, 0, 9000000)),
    ("Time,Colour|100,red|200,blue", "", (2, 0, 300)),
    ("SN,Hours|C,100|D,300", "", (2, 0, 400)),
    ("Time,Z|100,1|300,0", "--status none", (2, 0, 400)),
    ("Time,Z|100,1|300,0", "--failed 1", (1, 1, 400)),
    ("Time,Z|100,1|300,4|5,9", "--count none", (3, 0, 405)),
    ("Start,End|01/02/2024,01/03/2024", "--day-first", (1, 0, 29)),
    ("Start,End|01/02/2024,01/03/2024", "--month-first", (1, 0, 1)),
    ("Start,End|2024-01-01 06:00,2024-01-02 6:00 PM", "", (1, 0, 1.5)),
]

REFUSED = [
    ("Lot,Hours,Fail/SS|A,1000,0/77|B,500,2/77", "two columns"),
    ("Hours at failure,Current hours|685,900|0,800|0,700", "holds 0 more than once"),
    ("Outage start,Outage end|2024-01-01 08:00,2024-01-01 10:30", "no column is named as the time"),
    ("SN,Hours,Error code|a,100,12|b,200,0|c,300,7", "--status 'Error code' --failed any"),
    ("Hours,Status|10,Failed|40,OK|20,RMA|30,Retired", "--failed Failed --failed RMA --no-guess"),
    ("From,To,Units at start,Failed|0,50,48,0|50,90,48,3|90,99,45,4", "--readouts new"),
    ("Hours,Result|41,Seal failure|18,On wing|9,Sold|8,Lent", "--failed 'Seal failure' --no-guess"),
    (
        "No,Hours,Notes|9,718,Replaced belt|8,707,Fixed leak|7,685,Reset|6,585,New seal",
        "cumulative",
    ),
    ("Unit,Hours|P1 (running),1549|P2,1160|P3,67", "--failed P2 --failed P3"),
    ("Hours,Failure mode|15,PM swap|11,Bearing|8,None", "--failed Bearing --no-guess"),
    ("In,Out,Status|2024-01-01,9999-12-31,S|2024-01-01,2024-02-01,F", "--until 2024-02-01"),
    ("In,Failed on,Cover|2024-01-01,,2024-03-01|2024-01-01,2024-05-01,2024-03-02", "latest date"),
    (
        "Readout (h),Sample size,Cum fails|168,77,1|500,77,3",
        "--readouts total --status 'Cum fails'",
    ),
    ("Days,Surviving|0,500|30,480|60,450", "--population 500 --readouts new"),
    ("Days,Surviving|10,50|30,48|60,45", "give --population"),
    ("Month,Shipped,M1,M2,M3|Jan,90,3,8,14|Feb,80,4,9,|Mar,70,2,,", "--nevada --readouts total"),
    ("Month,Shipped,Feb,Mar,Apr|Jan,90,3,5,1|Feb,80,0,4,2|Mar,70,0,0,2", "filled with zeros"),
    ("Hours,Miles|100,7|300,8", "--time"),
    ("Hours,Minutes|1,30|2,45", "add them up in one column"),
    ("SN,Hours,SN,Hours|a,1,b,2", "put one below the other"),
    ("Hours to failure,Test hours|100,900|200,900", "--time 'Test hours'"),
    ("Hours to failure,Test hours|1000,900|,900", "line 2: 'Hours to failure' is past"),
    ("Hours to failure,Test days|10,900|,900", "use one unit"),
    ("Hours to failure,Test hours,Status|100,900,S|,900,F", "disagree"),
    ("SN,Hours|A,120|Suspended units|D,560", "line 3: 'Suspended units' looks like the heading"),
    ("SN,Hours to failure|A,120|C,", "as in 1000+"),
    ("SN,Hours to failure|A,120|C,no failure", "as in 1000+"),
    ("Cumulative hours|100|300", "--time"),
    ("100,1|300,0", "--time"),
    ("Hours|100,1|200,1|300,0", "one number or several"),
    ("Hours|100,200,300", "one number or several"),
    ("Time,Flag|100,1|300,0", "--failed"),
    ("Time,Status|100,2|300,1", "--failed"),
    ("Time,Status|100,F|200,replaced|300,S", "line 3: unknown status 'replaced'"),
    ("Time,Status|100,F|200,|300,S", "line 3: the status"),
    ("Time,Status|100,0|200,0|900,1|900,1|900,1", "at the very end"),
    ("Time,Censor|100,1|200,1|900,0|900,0|900,0", "at the very end"),
    ("Time,Failed,Censored|100,yes,yes|200,no,yes", "line 2: 'Failed' and 'Censored' disagree"),
    ("Time,Status|100+,F", "marked as a survivor"),
    ("Time,Notes|100,leak|300,still running at end", "--status"),
    ("Time,Notes|100,leak|300,did not fail", "--status"),
    ("Time,Failure mode|100,leak|300,", "--status"),
    ("Time,Failure mode|100,leak|200,wear|300,none", "--status"),
    ("Time,Failure mode|100,leak|300,", "only the units that failed have an entry"),
    ("Time,Failed on|100,2024-03-01|200,|300,still running", "--status"),
    ("Time,RMA number|100,RMA-1|300,", "--status"),
    ("Time,Removal reason|100,worn|300,upgrade", "--status"),
    ("Time,Comment|100,wept|300,end of test", "--status"),
    ("Time,Comment|100,|300,removed for inspection", "--failed blank"),
    ("Time,Notes|100,|300,no break", "--status"),
    ("Time,Notes|100,|300,Test stopped", "--status"),
    ("Time|100|200|# the other 7 units survived 1000 h", "--until 1000 --population 9"),
    ("Units on test,60|Stopped at (h),900|SN,Hours|a,100|b,200", "--until 900 --population 60"),
    ("SN,Cycles,Frequency|a,100,20|b,300,20", "--ignore Frequency"),
    (
        "Date,Hours,Repair|2024-01-02,41,a|2024-02-02,98,b|2024-03-02,135,c|2024-04-02,201,d",
        "cumul",
    ),
    ("Report of 2024-06-30|In,Failed on|2024-01-01,|2024-01-01,2024-02-01", "--until 2024-06-30"),
    ("Time,Bemerkung|100,Riss|200,Leck|300,Ende|300,Ende", "--status"),
    ("Time,Z|100,*|300,", "--status"),
    ("Time,Z|100,1|200,5|300,2", "--count"),
    ("Time,Status,Z|100,F,1|200,F,1|300,S,250", "--count"),
    ("Time,Qty,Count|100,1,2", "--count"),
    ("Time,Failures|100,2|300,3", "--count Failures"),
    ("Hours,Units,Failures|1000,77,2|500,77,0", "other columns count too"),
    ("Hours,Units,Failures|1000,77,1|500,77,0", "other columns count too"),
    ("Hours,Tested,Failed|168,77,0|500,77,1|1000,76,2", "--readouts new"),
    ("Hours,On test,Failed|168,770,0|500,770,1", "--status Failed --count 'On test'"),
    ("Hours,Z,Failed|168,77,0|500,75,2", "--status Failed --count Z"),
    ("Hours,Failed,Remaining|100,1,9|200,2,5", "does not fall by each row's failures"),
    ("Hours,Cumulative failures|100,1|200,3", "is a running total"),
    ("Time,Unit|100,hours|30,days", "line 3: this time is in days"),
    ("Time|100 h|30 days", "line 3: this time is in days"),
    ("Failures (h),Suspensions (days)|100,30|200,", "use one unit"),
    ("Time,Status|100,F|<200,S", "line 3: the time is marked as a failure's"),
    ("Time|100|Suspensions|300", "line 3"),
    ("100|200|Time|300", "line 1: rows of data stand above"),
    ("Time,Status|100,F|,S", "line 3: the time is missing"),
    ("Time,Status|2l5,F|100,F", "line 2: '2l5' is not a number"),
    ("Start,End|2024-01-01,|2024-01-01,2024-02-01", "--until 2024-02-01"),
    ("Start,End|2024-03-01,2024-02-01", "comes before the start"),
    ("Start,End|13/01/2024,02/25/2024", "not a possible date"),
    ("Failed on|2024-01-01|2024-02-01", "--time"),
    ("Serial,Time|a,100|a,250|b,70", "--unit Serial"),
]


@pytest.mark.parametrize(("table", "options", "expected"), READ)
def test_a_layout_is_read(life, table, options, expected):
    outcome = life(table, options)
    assert outcome.status == 0, outcome.err
    result = outcome.json
    assert (result["failures"], result["survivors"], result["total_time"]) == expected


@pytest.mark.parametrize(("table", "says"), REFUSED)
@pytest.mark.usefixtures("posix_quotes")
def test_a_doubt_is_refused_with_what_settles_it(life, table, says):
    status, out, err = life(table)
    assert (status, out) == (2, "")
    assert says in err


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("Time,Status|100,1|300,0", "1 = failed; 0 = survived"),
        ("85,F|Time,Status|100,F", "line 1 ('85, F') is left out"),
        ("Time|100|200|6 more ran on", "line 4 ('6 more ran on') is left out"),
        ("Time|100|200|300|400|1000", "line 6 ('1000') is the sum of the others, but is taken"),
        ("Time|110|200|300|400|1010", "line 6 ('1010') is left out"),
        ("Time|100|200|300||600", "line 6 ('600') is left out"),
        ("Serial,Widgets|a1,100|a2,2500", "'Widgets' is taken for it"),
        ("Time,Failed on|100,2024-03-01|300,", "no date in 'Failed on' are taken for survivors"),
        ("Time|100|300|300", "2 units share the longest time"),
        ("Time,Qty|100,1|300,7", "7 units share the longest time"),
        ("Time|100|200|# the other 7 units survived", "units that the table may lack"),
        ("Claim no,Miles|C1,100|C2,300", "only the units that failed"),
        ("Time|100|200+|# and 3 more at 900 h", "units that the table may lack"),
        ("10 units on test|SN,Time|a,100|b,200+", "units that the table may lack"),
        ("Test stopped at 1000 h|SN,Time|a,100|b,200", "units that the table may lack"),
        ("SN,Time,Status|3,100,F|4-10,300,S", "line 3: '4-10' may stand for several"),
        ("SN,Time,Status|U3,100,F|U4 to U9,300,S", "may stand for several"),
        ('SN,Time,Status|A,100,F|"B, D, E",300,S', "may stand for several"),
        ("Time,Status,Remarks|100,F,|300,S,7 units", "line 3: '7 units' may stand for several"),
        ("Time,Status,Remarks|100,F,|300,S,x7", "may stand for several"),
        ("Start hours,End hours,Status|50,150,F|0,200,S", "readings of a meter (--entry"),
    ],
)
def test_a_guess_is_warned_of(life, table, says):
    assert says in " ".join(life(table).json["warnings"])


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("Time|100|300|300", "--status none"),
        ("Time|1|1|9|9|30|30", ""),
        ("Suspension arm test 7: 2 units|SN,Time|a,100|b,200", ""),
        ("Test stopped at 200 h|SN,Time|a,100|b,200+", ""),
        ("SN,Time|24-101,100|24-102,200", ""),
        ("SN,Time|3,100|4-1,200", ""),
        ("SN,Time,Qty|3,100,1|4-10,200+,7", ""),
        ("Time,Notes|100,motor stopped|200,unscheduled stop|300,crack 2 x 3 mm", ""),
    ],
)
def test_ordinary_titles_serials_and_notes_get_no_warning(life, table, options):
    assert life(table, options).json["warnings"] == []


def test_ones_and_zeros_beside_the_sizes_of_lots_are_not_taken_for_a_status(life):
    outcome = life("Qty,Hours,Rejects|45,1000,1|80,168,0|77,168,1", "--status Rejects")
    assert (outcome.status, "each row is a lot" in outcome.err) == (2, True)


def test_blanks_for_no_returns_are_warned_of(life):
    table = "Month,Shipped,Feb,Mar,Apr,May|Jan,90,,,2,3|Feb,80,,,1,2|Mar,70,,,,1"
    assert "write 0" in life(table, "--nevada --count Shipped --no-guess").json["warnings"][0]


def test_by_alone_does_not_turn_a_repair_log_into_lives(life):
    log = "Pump,Hours,Status|A,100,F|A,300,F|A,500,S|B,50,F|B,400,F|B,500,S"
    assert "--unit Pump --by Pump" in life(log, "--by Pump").err.splitlines()[2]
    assert "give --by or --ignore" in life(log, "--unit Pump --times lives").err
    ended = life("Pump,Hours|A,100|A,300", "--unit Pump").json["read"]["summary"]
    assert "ends with its last failure" in ended


def test_the_report_and_the_json_say_how_the_file_was_read(life, rpn67):
    result = life("Serial,Hours,Failed,Qty,Notes|7,100,1,2,seal|8,300,0,1,").json
    summary = (
        "Read 2 rows: time = 'Hours'; status = 'Failed' (1 = failed; 0 = survived); "
        "count = 'Qty'; left out: 'Serial', 'Notes'."
    )
    assert (result["read"]["summary"], result["warnings"]) == (summary, [])
    assert [each["role"] for each in result["read"]["columns"]] == ["time", "status", "count"]
    assert summary in " ".join(rpn67("solve life log.csv").out.split())


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("Hours,Failed,Still running|100,2,18|200,3,14|300,4,10|400,5,5", "", "still on test"),
        (
            "Start hours,End hours,Failures|0,100,2|100,200,5|200,300,9",
            "--count Failures",
            "inspections",
        ),
    ],
)
def test_readings_of_one_test_are_not_taken_for_lives(life, table, options, cause):
    outcome = life(table, options)
    assert (outcome.status, cause in outcome.err) == (2, True)


def test_a_failure_at_time_zero_does_not_hide_wear_out_unsaid(life):
    assert "dead on arrival" in life("Hours|0|880|930|960|1000", "").json["warnings"][0]


def test_a_few_lives_in_many_groups_get_no_alarm(life):
    assert not life("Hours,Shift|15,Early|35,Late|38,Late|42,Early|123,Early").json["warnings"]


@pytest.mark.parametrize("name", ["Bay", "Hardness (HRC)", "Tj", "OEM", "Load level", "Severity"])
def test_a_usual_condition_gets_no_question(life, name):
    assert life(f"Hours,{name}|100,2|200,3|300,2|450,3").json["failures"] == 4


@pytest.mark.parametrize("header", ["Serial,Hours,Status", "Q,Hours,Z"])
@pytest.mark.parametrize("slip", ["#DIV/0!", "about 120"])
def test_a_first_row_with_a_slip_is_no_header(life, header, slip):
    outcome = life(f"{header}|A1,{slip},Failed|A2,340,Failed|A3,900,Running")
    assert f"line 2: '{slip}' is not a number" in outcome.err
