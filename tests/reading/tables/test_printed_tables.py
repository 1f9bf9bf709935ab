"""Tables of results as papers print them, and as programs log them."""

import re

import numpy as np
import pandas as pd
import pytest

from spade_core.reading.tables.hints import Hints
from spade_core.reading.tables.results.choices import Choices
from spade_core.studies.analysis import importing, report
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.importing.results_files import ResultsFile
from spade_core.studies.analysis.samples import Samples

A = [5.35, 8.48, 7.53, 1.02, 7.86, 1.27]
B = [8.02, 13.5, 12.8, 1.84, 14.9, 0.54]
F = [f"F{number}" for number in range(1, 7)]
NAMED = ["Sphere", "Mean Shift", "Ackley", "Max Cut", "Total Variation", "Sum Squares"]


def each(form, names=F):
    """The form, filled in for each problem."""
    rows = enumerate(zip(names, A, B, strict=True), 1)
    return "".join(
        form.format(f=f, a=a, b=b, i=i, A=10 * a, B=10 * b) + "\n" for i, (f, a, b) in rows
    )


def across(form, values):
    return "".join(form.format(value) for value in values)


def read(text, **choices):
    content = text.encode() if isinstance(text, str) else text
    return importing.parse([ResultsFile("t.csv", content)], Choices(**choices))


def means(results):
    samples = Samples(results)
    return dict(zip(samples.entrants, samples.mean.T.round(9).tolist(), strict=True))


WIDE = "Function,mine,other\n" + each("{f},{a},{b}")
LONG = each("mine,{f},{a}\nother,{f},{b}")
TURNED = f"{across(',{}', F)}\nmine{across(',{}', A)}\nother{across(',{}', B)}\n"
FRAME = pd.DataFrame(
    [
        (name, f, value + gap)
        for name, values in (("mine", A), ("other", B))
        for f, value in zip(F, values, strict=True)
        for gap in (-0.25, 0.25)
    ],
    columns=["algorithm", "problem", "error"],
)
GROUPED = FRAME.groupby(["problem", "algorithm"]).error.agg(["mean", "std"])
TABLES = {
    "plus-minus": "F,mine,other\n" + each("{f},{a} ± 0.1,{b}±2.0E-01"),
    "marks": "Fun.,mine,other\n"
    + each("{f},{a:.2E} (1.0E-01),{b:.2E} (2.0E-01) −")
    + "+/−/≈,,0/6/0\n",
    "marks with no space": "Func,mine,other\n" + each("{f},{a}+,{b}-"),
    "marks in brackets": "Func,mine,other\n" + each("{f},{a}±0.1(1),{b}±0.1 (≈)"),
    "daggers and bold": "Problem,**mine**,other\n"
    + each("{f},**{a}**,{b}‡")
    + "† is from its paper\n",
    "a column of marks": "Problem,mine,other,\n" + each("{f},{a},{b},+"),
    "columns of p": "Problem,mine,other,p-value\n" + each("{f},{a},{b},0.01"),
    "statistics in labels": "F,mine,other\n"
    + each("{f} (Best),0,0\n{f} (Mean),{a},{b}\n{f} (Std. Dev.),1,2"),
    "statistics first in labels": "F,mine,other\n" + each("mean_{f},{a},{b}\nstd_{f},1,2"),
    "a deviation after each": "F,mine,other\n" + each("{f},{a},{b}\nStd,1,2") + "Mean,5.25,8.6\n",
    "a deviation with its name": "F,mine,other\n" + each("{f},{a},{b}\n{f} SD,1,2"),
    "merged": "Function,,mine,other\n"
    + each("{f},Mean,{a},{b}\n,Std,1,2\n,Rank,1,2")
    + "Average rank,,1,2\n",
    "merged, with totals below": "No.,Index,mine,other\n"
    + each("{f},Ave,{a},{b}\n,Std,1,2")
    + ",Mean rank,1,2\n,+/=/-,,5/0/1\n",
    "merged in the middle": "F,Metric,mine,other\n"
    + each(",Best,0,0\n{f},Mean,{a},{b}\n,Worst,99,99"),
    "merged, with times": "F,Criteria,mine,other\n"
    + each("{f},Mean,{a},{b}\n,SD,1,1\n,Time (s),9,8\n,SR,1,1"),
    "medians": "F,,mine,other\n" + each("{f},Best,0,0\n{f},Median,{a},{b}"),
    "names as titles": "Statistic,mine,other\n" + each("{f}\nMean,{a},{b}\nStd,1,1"),
    "brackets below": "F,mine,other\n" + each("{f},{a},{b}\n,(0.3),(0.1)+"),
    "plus-minus below": "F,mine,other\n" + each("{f},{a},{b}\n,±0.3,±0.1"),
    "marks below": "F,mine,other\n" + each("{f},{a},{b}\n,,+"),
    "two rows of headings": "Function,mine,,other,\n,Mean,Std,Mean,Std\n" + each("{f},{a},1,{b},2"),
    "the corner below": "Table 3\n,mine,,,other,,\nF,Best,Mean,Std,Best,Mean,Std\n"
    + each("{f},0,{a},1,0,{b},2"),
    "the corner twice": "Algorithm,mine,,other,\nFunction,Avg,SD,Avg,SD\n"
    + each("{f},{a},1,{b},2"),
    "statistics above": "Function,Mean,,Std,\n,mine,other,mine,other\n" + each("{f},{a},{b},1,2"),
    "a row under the names": "Function,mine,other\n,Mean (Std),Mean (Std)\n"
    + each("{f},{a} (1.0),{b} (2.0)"),
    "a group above": ",Ours,Rivals\nFunction,mine,other\n" + each("{f},{a},{b}"),
    "suffixes": "f,mine_mean,mine_std,other_mean,other_std\n" + each("{f},{a},1,{b},2"),
    "prefixes": "f,mean_mine,sd_mine,Mean (other),SD (other)\n" + each("{f},{a},1,{b},2"),
    "bare deviations": "f,mine,std,other,std\n" + each("{f},{a},1,{b},2"),
    "errors and extremes": "f,mine error,mine min,mine max,other error,other min,other max\n"
    + each("{f},{a},0,99,{b},0,99"),
    "medians, and wins": "F,mine,other\n" + each("{f} best,0,0\n{f} median,{a},{b}") + "Wins,5,1\n",
    "errors and times": "f,mine error,mine time,other error,other time\n" + each("{f},{a},1,{b},2"),
    "descriptions": "No.,Name,Type,Range,f*,fmin,mine,other\n"
    + each('{i},x{i},U,"[-5,5]",{i}00,0,{a},{b}'),
    "a merged type": "Type,Function,mine,other\nUnimodal" + each(",{f},{a},{b}"),
    "summaries": WIDE
    + "w/t/l,-,5/0/1\nAvg. Rank,1.2,1.8\np-value,,0.03\nTotal,31.51,51.6\nTime (s),3,4\n",
    "summaries of marks": WIDE + "+,,5\n−,,1\n≈,,0\n",
    "names like summaries": "Problem,mine,other\n" + each("{i} {f},{a},{b}", NAMED),
    "a problem named like a measure": WIDE.replace("F1", "Coverage"),
    "titles between": WIDE.replace("F1", "Unimodal functions\nF1").replace("F4", "Hybrid\nF4"),
    "captions and footnotes": (
        "Table 2: Errors, 51 runs\n"
        "Dimension,30\n"
        "Runs,51\n"
        "\n"
        f"{WIDE}\n"
        "Note: bold is best, by 5%\n"
        "* p < 0.05\n"
    ),
    "turned": f"Algorithm{TURNED}",
    "turned, with no corner": TURNED,
    "turned, with numbers": "Method" + TURNED.replace("F", ""),
    "turned, with ranks": (
        f"Method{across(',{}', F)},Avg. rank,Mean\n"
        f"mine{across(',{}', A)},1,5.25\n"
        f"other{across(',{}', B)},2,8.6\n"
    ),
    "turned, with sub-rows": (
        f"Method,{across(',{}', F)}\n"
        f"mine,mean{across(',{}', A)}\n"
        f",std{',1' * 6}\n"
        f"other,mean{across(',{}', B)}\n"
        f",std{',1' * 6}\n"
    ),
    "turned, with sub-columns": (
        f"Method{across(',{},', F)}\n"
        f"{',Mean,Std' * 6}\n"
        f"mine{across(',{},1', A)}\n"
        f"other{across(',{},1', B)}\n"
    ),
    "a misleading corner": WIDE.replace("Function", "Algorithms"),
    "a split corner": WIDE.replace("Function", "Function\\Algorithm"),
    "Markdown": "# Results\n\nSome words, and more.\n\n| Function | mine | other |\n|:--|--:|--:|\n"
    + each("| {f} | **{a}** ± 0.1 | {b} ± 0.2 (+) |"),
    "LaTeX": "\\begin{table}[t]\\caption{Errors}\\label{t}\n"
    "\\begin{tabular}{l|cc@{}}\\toprule\n"
    "Function & mine \\cite{a} & \\textsc{other} \\\\ \\midrule\n"
    + each(
        "$F_{{{i}}}$ & $\\mathbf{{{a}}} \\pm 0.1$ & ${b}\\times 10^{{0}}$$^\\dagger$ \\\\ % checked"
    )
    + "\\bottomrule\\end{tabular}\\end{table}",
    "LaTeX, merged": "\\begin{tabular}{llcc}\n"
    "\\multicolumn{2}{c}{Function} & mine & other \\\\\\hline\n"
    + each(
        "\\multirow{{2}}{{*}}{{{f}}} & Mean & \\textbf{{{a}}} & {b} \\\\\n"
        " & Std & 1 & 2 \\\\ \\cline{{2-4}}"
    )
    + "\\end{tabular}",
    "LaTeX, with subscripts": "\\begin{tabular}{lcc}\nFunction & mine & other \\\\\n"
    + each("{f} & ${a}_{{2}}$ & ${b}_{{0.3}}$ \\\\")
    + "\\end{tabular}",
    "R: row names": '"mine" "other"\n' + each('"{f}" {a} {b}'),
    "R: row numbers": '"problem" "mine" "other"\n' + each('"{i}" "{f}" {a} {b}'),
    "spaces": "Function  mine  other\n" + each("{f}  {a} ± 0.1  {b} ± 0.2"),
    "long": "Solver,Test function,best_fitness\n" + LONG,
    "long, in camel case": "algoName,funcId,finalCost\n" + LONG,
    "long, with unknown headings": "who,what,loss\n" + LONG,
    "long, with no headings": LONG,
    "long, with statistics": "alg,func,best,worst,mean,std\n"
    + each("mine,{f},0,99,{a},1\nother,{f},0,99,{b},1"),
    "long, with violations": "algorithm,problem,fitness,violation\n"
    + each("mine,{f},{a},0\nother,{f},{b},0"),
    "long, merged": "Function,Algorithm,Mean,Std\n" + each("{f},mine,{a},1\n,other,{b},1"),
    "long, under titles": "Algorithm,Mean,Std\n" + each("{f}\nmine,{a},1\nother,{b},1"),
    "long, with metrics": "algorithm,problem,metric,value\n"
    + each("mine,{f},error,{a}\nmine,{f},time,1\nother,{f},error,{b}\nother,{f},time,2"),
    "runs as columns": "algorithm,problem,run 1,run 2,mean\n"
    + each("mine,{f},{a},{a},0\nother,{f},{b},{b},0"),
    "steps of runs": "algorithm,problem,run,generation,error\n"
    + each("mine,{f},1,1,99\nmine,{f},1,2,{a}\nother,{f},1,1,99\nother,{f},1,2,{b}"),
    "an untidy log": "algorithm,problem,run,generation,error\n,,-,-,-\n"
    + each("mine,{f},1,1,99\nmine,{f},1,2,{a}\nother,{f},1,1,99\nother,{f},1,2,{b}").replace(
        "mine", "Mine", 1
    )
    + "Total,,24,36,1271.11\n",
    "units": "problem,mine,other\n,ms,(ms)\n" + each("{f},{a},{b}"),
    "pandas: grouped": GROUPED.to_csv(),
    "pandas: aggregated": FRAME.groupby(["algorithm", "problem"]).agg(["mean", "std"]).to_csv(),
    "pandas: unstacked": GROUPED.unstack().to_csv(),
    "pandas: swapped": GROUPED.unstack().swaplevel(axis=1).sort_index(axis=1).to_csv(),
    "pandas: turned": GROUPED.unstack(0).to_csv(),
    "pandas: stacked": GROUPED.unstack().stack(0).to_csv(),
    "pandas: indexed": FRAME.to_csv(),
    "pandas: margins": FRAME.pivot_table("error", "problem", "algorithm", margins=True).to_csv(),
    "pandas: margins, turned": FRAME.pivot_table(
        "error", "algorithm", "problem", margins=True
    ).to_csv(),
}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("against", [None, "mine"])
def test_each_layout_gives_the_same_means(name, against):
    results = read(TABLES[name], against=against)
    assert means(results) == {"mine": A, "other": B}
    assert not results.higher_is_better


def test_names_that_start_like_summaries_are_kept():
    results = read(
        "Problem,Mean Shift,DE,DE best,Rank-GA\n"
        + each("{f},{a},{b},{b},{a}", NAMED)
        + "Sum,31.51,51.6,51.6,31.51\n"
    )
    assert set(results.runs.problem) == set(NAMED)
    assert set(results.runs.algorithm) == {"Mean Shift", "DE", "DE best", "Rank-GA"}


@pytest.mark.parametrize("name", ["Target", "SE", "MAD", "RUN", "D", "MAX-MIN", "PSO-SD"])
def test_an_algorithm_may_be_named_like_a_fact_or_a_statistic(name):
    rows = each("{f},{a},{i}.25,{b}")
    assert means(read(f"problem,mine,third,{name}\n{rows}"))[name] == B
    assert means(read(f"problem,{name},third,mine\n{rows}"))[name] == A


@pytest.mark.parametrize("name", ["SD", "Best", "Max", "Cost"])
def test_an_algorithm_with_a_listed_name_is_a_question_and_the_answer_wins(name):
    text = f"problem,mine,third,{name}\n" + each("{f},{a},{i}.25,{b}")
    with pytest.raises(ValueError, match=f"'{name}' could be a name.*--columns"):
        read(text)
    for answer in ({"columns": ("mine", name)}, {"against": name}, {"roles": ((name, "value"),)}):
        assert means(read(text, **answer))[name] == B


def test_the_only_column_of_values_is_compared():
    assert means(read("problem,Target\n" + each("{f},{a}"))) == {"Target": A}


def test_the_best_of_each_row_is_no_algorithm():
    for best in (min, max):
        rows = "".join(f"{f},{a},{b},{best(a, b)}\n" for f, a, b in zip(F, A, B, strict=True))
        assert means(read(f"problem,mine,other,Best\n{rows}")) == {"mine": A, "other": B}


def test_an_algorithm_with_no_mean_is_not_lost():
    found = means(read("problem,mine,GA median,GA IQR\n" + each("{f},{a},{b},1")))
    assert found == {"mine": A, "GA median": B, "GA IQR": [1] * 6}
    found = means(read("problem,DE,DE mean,ES-SE\n" + each("{f},{a},{b},{a}")))
    assert found == {"DE": A, "DE mean": B, "ES-SE": A}


def test_a_problem_may_be_named_like_a_summary():
    names = ["TSP", "GAP", "QAP", "Count", "VRP", "Min-Max"]
    results = read("problem,mine,other\n" + each("{f},{a},{b}", names) + "Wins,5,1\n")
    assert set(results.runs.problem) == set(names)


@pytest.mark.parametrize("names", [["tabu", "greedy"], ["v1", "v2", "v3", "v4"]])
def test_with_an_empty_corner_the_columns_are_the_algorithms(names):
    text = f",{','.join(names)}\n" + each("{f}" + ",{a}" * len(names), "uvwxyz")
    assert means(read(text)) == dict.fromkeys(names, A)
    assert len(means(read(text, against="u"))) == 6


def twice(heading, first, second):
    rows = f"mine,{{f}},{first},{{a}}\nother,{{f}},{first},{{b}}\n"
    rows += f"mine,{{f}},{second},{{A}}\nother,{{f}},{second},{{B}}"
    return f"algorithm,problem,{heading},error\n{each(rows)}"


TENFOLD = each("{f},{A},{B}")
SPLIT = {
    **{heading: twice(heading, 10, 30) for heading in ("dims", "D", "budget")},
    "noise": twice("noise", 0.1, 0.5),
    "instances": twice("instance", 1, 2),
    "wide, merged": "F,D,,mine,other\n"
    + each("{f},10,Mean,{a},{b}\n,,Std,1,1\n,30,Mean,{A},{B}\n,,Std,1,1"),
    "titles": WIDE.replace("F1", "D = 10\nF1") + f"Mean,5.25,8.6\nD = 30\n{TENFOLD}Wins,5,1\n",
    "captions": f"Table 1: 10-D\n{WIDE}\nTable 2: 30-D\nFunction,mine,other\n{TENFOLD}",
    "headings above": ",10D,,30D,\nF,mine,other,mine,other\n" + each("{f},{a},{b},{A},{B}"),
    "a column each": "algorithm,problem,D=10,D=30\n" + each("mine,{f},{a},{A}\nother,{f},{b},{B}"),
}


@pytest.mark.parametrize("name", SPLIT)
def test_what_splits_the_runs_is_never_pooled(name):
    found = means(read(SPLIT[name]))
    assert found.keys() == {"mine", "other"}
    assert sorted(found["mine"]) == pytest.approx(sorted([*A, *(10 * np.array(A))]))


@pytest.mark.parametrize(
    "text",
    [
        *(twice(heading, 10, 30) for heading in ("n_vars", "N", "Größe")),
        twice("landscape", "plain", "rotated"),
        twice("run,scale", "1,0.1", "1,0.5"),
        twice("run,evaluations", "1,1000", "2,5000"),
        "problem,load,mine,other\n" + each("{f},0.1,{a},{b}\n{f},0.5,{A},{B}"),
        f"Errors\n{WIDE}Times\nFunction,mine,other\n{TENFOLD}",
    ],
    ids=lambda text: text[:36],
)
def test_what_could_split_the_runs_is_a_question(text):
    with pytest.raises(ValueError, match="could be runs of one case, or different") as asked:
        read(text)
    name = re.search("--role '([^=]+)=split'", str(asked.value))[1]
    assert Samples(read(text, roles=((name, "split"),))).size.tolist() == [[1, 1]] * 12
    assert Samples(read(text, roles=((name, "ignore"),))).size.tolist() == [[2, 2]] * 6


def test_an_option_of_the_algorithms_can_make_entrants():
    found = means(read(twice("pop_size", 20, 50), roles=(("pop_size", "settings"),)))
    assert [*found] == ["mine 20", "mine 50", "other 20", "other 50"]


QUESTIONS = {
    "which way round": (
        "x,tabu,greedy,anneal\noak,1.5,2,5\nelm,3,4,6\n",
        "--role 'columns=algorithm'",
        {"against": "elm"},
        {"elm": [6, 4, 3], "oak": [5, 2, 1.5]},
    ),
    "which value": (
        "algorithm,problem,train_loss,test_loss\na,F1,1,2\n",
        "'train_loss', 'test_loss'.*--columns",
        {"columns": ("test_loss",)},
        {"a": [2]},
    ),
    "which metric": (
        "algorithm,problem,measure,value\na,F1,GD,1\na,F1,IGD,2\n",
        "'GD', 'IGD'.*--columns",
        {"columns": ("IGD",), "higher_is_better": False},
        {"a": [2]},
    ),
    "which statistic": (
        "F,,a\nF1,Best,1\n,Worst,2\n",
        "'Best', 'Worst'.*--columns",
        {"columns": ("worst",)},
        {"a": [2]},
    ),
    "a last row": (
        WIDE.replace("F6", "Max"),
        "--role 'Max=value' or --role 'Max=ignore'",
        {"roles": (("Max", "value"),)},
        {"mine": A, "other": B},
    ),
    "rows with no label": (
        "F,mine,other\n" + each("{f},{a},{b}\n,0.3,0.1"),
        "--role 'unlabelled=ignore'",
        {"roles": (("unlabelled", "ignore"),)},
        {"mine": A, "other": B},
    ),
    "runs or problems": (
        "mine,other\n" + each("{a},{b}"),
        "--role 'rows=run' or --role 'rows=problem'",
        {"roles": (("rows", "problem"),)},
        {"mine": A, "other": B},
    ),
    "an algorithm with no mean": (
        "F,a,,b\n,Mean,Std,Best\nF1,1,2,3\n",
        "'b' has no 'Mean'.*--columns",
        {"columns": ("Mean",)},
        {"a": [1]},
    ),
    "runs or steps": (
        twice("iteration", 2, 1),
        "--role 'iteration=checkpoint'",
        {"roles": (("iteration", "ignore"),)},
        {"mine": [round(5.5 * a, 9) for a in A], "other": [round(5.5 * b, 9) for b in B]},
    ),
    "a swarm's best or mean": (
        "algorithm,problem,run,best_fitness,mean_fitness\na,F1,1,1,2\n",
        "'best_fitness', 'mean_fitness'.*--columns",
        {"columns": ("best_fitness",)},
        {"a": [1]},
    ),
    "two tables": (
        f"Algorithm,Population,w\nmine,40,0.7\nother,50,0.9\nthird,9,0.1\nfourth,9,0.1\n\n{WIDE}",
        "--block",
        {"hints": Hints(block=2)},
        {"mine": A, "other": B},
    ),
    "a score": (
        f"algorithm,problem,score\n{LONG}",
        "--higher-is-better or --lower",
        {"higher_is_better": False},
        {"mine": A, "other": B},
    ),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_names_the_option_that_settles_it(name):
    text, question, answer, expected = QUESTIONS[name]
    with pytest.raises(ValueError, match=question):
        read(text)
    assert means(read(text, **answer)) == expected


@pytest.mark.parametrize("name", ["merged", "turned", "long", "suffixes", "two rows of headings"])
def test_columns_can_name_algorithms_in_any_layout(name):
    assert means(read(TABLES[name], columns=("Other",))) == {"other": B}
    with pytest.raises(ValueError, match="'third' is no heading, label or algorithm"):
        read(TABLES[name], columns=("other", "third"))


@pytest.mark.parametrize(
    "text",
    [
        *(f"model,dataset,{each}\n{LONG}" for each in ("Test Acc. (%)", "mean reward", "Q ↑")),
        *(
            f"{each}\n{WIDE}"
            for each in ("Table 1: Accuracy (%)", "Fitness, the larger the better")
        ),
        f"{WIDE}Higher values are better.\n",
        WIDE.replace("Function", "Accuracy"),
        "Dataset,mine,,other,\n,Accuracy,Time,Accuracy,Time\n" + each("{f},{a},1,{b},2"),
        ",Hypervolume,\nProblem,mine,other\n" + each("{f},{a},{b}"),
    ],
    ids=lambda text: text[:30],
)
def test_a_table_that_says_more_is_better_is_believed_unless_we_are_told_otherwise(text):
    results = read(text)
    assert results.higher_is_better and means(results) == {"mine": A, "other": B}
    told = read(text, higher_is_better=False)
    assert not told.higher_is_better and "as you asked, despite" in told.reading.better


@pytest.mark.parametrize(
    "text",
    [
        f"algorithm,problem,Genauigkeit\n{LONG}",
        f"algorithm,problem,accuracy loss\n{LONG}",
        "Dataset,mine,other\nMNIST,99.1%,98.2%\n",
        *(f"{caption}\n{WIDE}" for caption in ("Solution accuracy", "Mean F1-score")),
        "algorithm,problem,run,generation,fitness\n" + each("a,{f},1,1,{a}\na,{f},1,2,{A}"),
    ],
    ids=lambda text: text[:30],
)
def test_a_direction_that_is_in_doubt_is_a_question(text):
    with pytest.raises(ValueError, match=r"--higher-is-better|--columns"):
        read(text)


@pytest.mark.parametrize("form", ["markdown", "latex"])
@pytest.mark.parametrize("higher", [False, True])
def test_our_own_table_of_means_can_be_read_again(form, higher):
    table = report.means(Comparison(Samples(read(FRAME.to_csv(), higher_is_better=higher))))
    results = read(getattr(table, form)())
    assert means(results) == {"mine": A, "other": B} and results.higher_is_better == higher
