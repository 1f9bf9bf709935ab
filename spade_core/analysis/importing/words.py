"""What the headings and labels of a table of results mean.

A label is judged by all of its words, so "Sum of ranks" sums up a table and "Sum Squares" does not.
"""

import re
import unicodedata
from functools import lru_cache

MAX_NAME = 200
remembered = lru_cache(maxsize=4096)


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The headings of each role, without spaces. Of several in one table, the first has the role.
HEADINGS = {
    "algorithm": "algorithm method optimiser optimizer solver alg algo heuristic metaheuristic "
    "approach technique strategy classifier model learner agent entrant competitor variant "
    "algorithmus algoritmo algorithme methode méthode verfahren 算法",
    "problem": "problem function func fun fn fcn fct prob fid funcid benchmark instance dataset "
    "task environment env testcase case scenario game funktion fonction función problema 函数",
    "dimension": "dimension dim dimensionality ndim d nvar variable var nx 维度 维数",
    "run": "run trial repeat repetition rep replicate replication fold attempt lauf",
    "seed": "seed randomseed rngseed randomstate rng",
    "settings": "setting",
    "statistic": "metric measure indicator criterion criteria",
    "checkpoint": "iteration iter generation gen epoch step checkpoint",
    "split": "budget maxeval maxevaluation maxfe maxnfe maxiter noise noiselevel iid "
    "timelimit suite shift rotation",
}
ROLE_OF = {heading: role for role, text in HEADINGS.items() for heading in text.split()}
ABOUT_A_NAME = vocabulary("name id no nr num number idx index of the")
# These say something about a problem, so they head no entrant.
DESCRIBING = vocabulary(
    "no nr num number id idx index opt optimum optima optimal fopt xopt fmin fstar known bks bias "
    "target range bound bounds lb ub domain space interval type class classes category group kind "
    "property properties modality name description formula size cities nodes edges jobs machines "
    "items features attributes samples instances constraints objectives unnamed note notes comment "
    "comments remark remarks runs year theoretical threshold acceptance tolerance "
    "lower upper params flops"
)
DESCRIBING_MORE = vocabulary(
    "of the best min minimum value values solution function problem f x s n sr sl global search "
    "true reference cost fitness objective"
)
STATISTICS = {
    word: statistic
    for statistic, text in {
        "mean": "mean avg ave aver average mittelwert moyenne μ 均值 平均值",
        "deviation": "std sd stdev stddev stdv dev deviation variance var se sem stderr iqr mad ci "
        "σ ± 标准差",
        "median": "median med",
        "best": "best min minimum",
        "worst": "worst max maximum",
        "rank": "rank ranks ranking",
        "test": "p pvalue pval sig sign significance h ttest wilcoxon",
    }.items()
    for word in text.split()
}
LOWER = vocabulary(
    "error errors err loss cost costs regret gap residual rmse mse mae mape nrmse sse rss igd "
    "distance length makespan tardiness energy violation penalty perplexity latency ert wer "
    "misclassification nll logloss deviance rpd arpd difference negative "
    "fehler erreur errore erro 误差"
)
HIGHER = vocabulary(
    "accuracy accuracies acc auc auroc auprc roc precision recall sensitivity specificity reward "
    "rewards return returns hypervolume hv profit revenue utility throughput yield efficiency psnr "
    "ssim iou miou dice bleu rouge ndcg mcc kappa r2 success successes sr coverage likelihood "
    "fscore fmeasure speedup sharpe gain correlation 准确率"
)
# Optimisers minimise these, unless something says otherwise.
NEUTRAL = vocabulary(
    "value values val fitness fit result results objective obj f fx y fval fun fbest bestf fmin "
    "gbest ybest solution outcome"
)
# What a run took. It is compared only if it is all that there is, or is asked for.
EFFORT = vocabulary(
    "time times runtime seconds sec secs elapsed duration cpu wall walltime evaluations evals eval "
    "nfev nfe nfes fe fes nit iterations iters generations memory"
)
MEASURES = LOWER | HIGHER | NEUTRAL | EFFORT | vocabulary("score scores performance quality")
QUALIFYING = vocabulary(
    "final last test train training validation valid found so far of the function rate total abs "
    "absolute relative rel percent s ms n num standard st to tour macro micro balanced log"
)
# Alone, each of these is also the name of an algorithm or a problem.
ALSO_NAMES = vocabulary(
    "se sem mad ci med var fit gain gbest delta sign gd igd hv f y x max-min min-max"
)
# So is each of these, though seldom. It is taken for one only if its numbers or its place agree.
SELDOM_NAMES = vocabulary(
    "target opt best sd sr gap count step shift rotation noise max-min min-max"
)
# Any label with one of these sums up the others.
SUMMING = vocabulary(
    "wins losses ties friedman wilcoxon nemenyi holm pvalue wtl wlt wdl winner ranks ranking "
    "排名 平均排名"
)
# A label sums up the others if it has one of these, and no word outside FILLING.
SUMMING_ALONE = frozenset(STATISTICS) | vocabulary(
    "total totals sum overall summary count win loss lose lost won tie tied draw draws better "
    "worse equal similar same w t l b e score points geomean improvement diff difference ratio "
    "gap delta significant"
)
FILLING = vocabulary(
    "of the all over across on in vs versus and no number num times grand final geometric standard "
    "value values error errors accuracy result results function functions problem problems dataset "
    "datasets test signed significant significantly place st cases rate time runtime"
)
# Such as 30, 30.0, 1,000, D=30 or 30-D.
DIMENSION = re.compile(
    r"(?:(?:d|n|dims?|dimensions?) ?[=:]? ?)?([0-9]{1,3}[ ,.][0-9]{3}|[0-9]{1,9})(?:[.,]00?)?"
    r"(?:[- ]?(?:d|dims?|dimensions?))?"
)
DIMENSION_WITHIN = re.compile(
    r"(?<![^\W_])(?:(?:d|dims?|dimensions?) ?[=:_]? ?([0-9]{1,6})|"
    r"([0-9]{1,6})[- ]?(?:d|dims?|dimensions?|dimensional))(?![^\W_])",
    re.IGNORECASE,
)
RUN = re.compile(r"(?:run|trial|rep|repeat|seed|fold)[ _#.=-]{0,2}([0-9]{1,12})", re.IGNORECASE)
PROBLEM = re.compile(
    r"(?:f|fn|fun|func|function|tf|p|prob|problem|g|c|instance|dataset|task|uf|cf|maf|mop|lsmop)"
    r"[ _-]?[0-9]|cec|bbob|zdt|dtlz|wfg|sphere|rastrigin|rosenbrock|ackley|griewank|schwefel|levy|"
    r"zakharov|michalewicz|iris|wine|mnist|cifar|[0-9]+$"
)
ALGORITHM = re.compile(
    r"pso|shade|cma|jade|nsga|moea|\b(?:[a-z]{0,2}de|ga|sa|es|abc|aco|gwo|woa|hho|jso|svm|knn|rf|"
    r"xgboost|adam|sgd|bfgs|ours?|mine|proposed|baseline|theirs|v[0-9]|"
    r"(?:alg|algo|algorithm|method|variant|config|model) ?.?)\b"
)


def essence(name: str) -> str:
    """Without capitals, spaces, wide letters or a closing full stop."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").rstrip(".")


@remembered
def of(label: str) -> tuple[str, ...]:
    """Its words, in small letters and without numbers."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", label))
    text = re.sub(r"\b([pt])[ _-]?(value|val|test)s?\b", r"\1\2", text.casefold())
    text = re.sub(
        r"(?<![a-z])f[ _-]?1?[ _-]?(score|measure)|(macro|micro|weighted).f1", " fscore", text
    )
    return tuple(re.findall(r"\br2\b|[^\W\d_]+|±", text))


def _unbracketed(label: str) -> str:
    return re.sub(r"[(\[].*", "", label) or label


@remembered
def role(heading: str) -> str | None:
    """What a column with this heading holds."""
    if re.search("[0-9]", text := _unbracketed(heading)):
        return None
    said = [word for word in of(text) if word not in ABOUT_A_NAME]
    if len(said) > 1 and said[0] in ("test", "benchmark", "objective", "problem", "n", "search"):
        said = said[1:]
    key = "".join(said).removeprefix("optimization").removeprefix("optimisation")
    key = key.removesuffix("name") or key
    found = ROLE_OF.get(_singular(key))
    # "Iterations" is how many a run took.
    return None if found == "checkpoint" and key not in ROLE_OF else found


def _singular(key: str) -> str:
    return key if key in ROLE_OF else key.removesuffix("s")


def preference(heading: str) -> int:
    """Low for the usual heading of a role."""
    order = [*ROLE_OF]
    return min(
        (order.index(key) for word in of(heading) if (key := _singular(word)) in order),
        default=len(order),
    )


def describes(heading: str) -> bool:
    """Whether it heads something that is known of a problem, such as its number or optimum."""
    if re.fullmatch(
        r"#|№|[fx]_?i?\*.{0,9}|f ?\(x\*\)|f[ _]?min|(?:global|true) min\w*", heading.casefold()
    ):
        return True
    said = set(of(_unbracketed(heading)))
    is_numbered = re.search("[0-9]", _unbracketed(heading)) and "unnamed" not in said
    return bool(said & DESCRIBING) and said <= DESCRIBING | DESCRIBING_MORE and not is_numbered


@remembered
def statistic(label: str) -> str | None:
    """The one that a label such as "Std. Dev." or "Mean error" names, if it says nothing else."""
    said = of(label)
    if re.search("[0-9]", label) or not set(said) <= STATISTICS.keys() | MEASURES | QUALIFYING:
        return None
    if said[:2] == ("standard", "error"):
        return "deviation"
    found = [STATISTICS[word] for word in said if word in STATISTICS]
    # "Mean ± std" is a mean, and "mean rank" is a rank.
    return "rank" if "rank" in found else next(iter(found), None)


@remembered
def is_measure(label: str) -> bool:
    """Whether it says only what was measured, as "Final error" and "Mean" do."""
    said = set(of(_unbracketed(label)))
    named = MEASURES | STATISTICS.keys()
    numbered = re.search("[0-9]", _unbracketed(label)) and any(len(word) == 1 for word in said)
    return bool(said & named) and said <= named | QUALIFYING and not numbered


def measure(label: str) -> str:
    """What a label says besides its statistic."""
    if not statistic(label):
        return label
    rest = [word for word in of(label) if word not in STATISTICS]
    return " ".join(rest) if set(rest) & MEASURES and statistic(label) != "deviation" else ""


@remembered
def sums_up(label: str) -> bool:
    """Whether it heads a row or a column about the others, such as their ranks or wins."""
    if re.fullmatch(r"[-+−–=≈~<>/|\\(), ]+", label):
        return label.strip("-−– ") != "" or len(label) == 1
    text = DIMENSION_WITHIN.sub("", _unbracketed(label).casefold())
    text = re.sub(
        r"\b(vs|versus|against|than)\b.*|f?[0-9]{1,4} ?[-–~] ?f?[0-9]{1,4}", "", text
    ).strip()
    said = set(of(text))
    # "F3 mean" and "Best of problem 3" are about one problem.
    if (
        len(text) < 2
        or could_be_a_name(label)
        or re.search(r"^[a-z]{0,8}[ _]?[0-9]+(?![0-9]|st)|[0-9]$", text)
    ):
        return False
    if said & SUMMING or re.fullmatch(r"r[-+−]|notes?|(?:no\.?|number) of .*", text):
        return True
    return bool(said & SUMMING_ALONE) and said <= SUMMING_ALONE | FILLING


def could_be_a_name(label: str) -> bool:
    return label.casefold() in ALSO_NAMES or (len(label) == 1 and label.isupper())


def is_seldom_a_name(label: str) -> bool:
    return label.casefold() in SELDOM_NAMES


def dimension(text: str) -> int | None:
    found = DIMENSION.fullmatch(text.casefold())
    return int(re.sub("[ ,.]", "", found[1])) if found else None


def dimension_within(text: str) -> int:
    """The one that a caption or a name gives, or 0."""
    found = {int(a or b) for a, b in DIMENSION_WITHIN.findall(text)}
    return found.pop() if len(found) == 1 else 0


def shape(label: str) -> str:
    """What F1, F2 and F10 have in common."""
    return re.sub("[0-9]+.*", "#", label.casefold())


def likeness(labels: list[str]) -> float:
    """Towards 1 if these look like problems, and towards -1 if they look like algorithms."""
    names = [name.casefold().replace("_", " ") for name in dict.fromkeys(labels) if name]
    if not names:
        return 0
    algorithms = sum(bool(ALGORITHM.search(name)) for name in names)
    problems = sum(bool(PROBLEM.match(name)) for name in names)
    if algorithms == problems == 0:
        # Problems are more often numbered than algorithms are.
        digits = "[0-9]" if len(names) > 3 else "[0-9]{2}"
        return 0.5 * all(re.search(digits, name) for name in names)
    return max(-1, min(1, 3 * (problems - algorithms) / len(names)))
