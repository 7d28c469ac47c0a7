"""The paper's experiment: every reference of a program is erased, and then synthesized."""
import gzip
import json
import re
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measuring import BIN, Row, at_most

MARKER = re.compile(r"\[\[(@|->)(\w+)\]\]")
NAME_AT_END = re.compile(rb'("[^"]*"|[\w$\x80-\xff]+)\Z')
# By corpus: its pack, and whether that is built in.
PACKS = {
    "fgj-terms-recover": ("fgj-published", False),
    "java-front-recover": ("java-front", False),
    "fgj-recover": ("fgj", True),
    "chocopy-recover": ("chocopy", True),
    "java-recover": ("java", True),
}

Json = dict[str, Any]


def job_of(case: Json) -> Json:
    """The case as job_times takes it."""
    originals = iter(case["originals"])
    whole, erased, uses, declared = [], [], [], {}
    for number, name in enumerate(sorted(case["files"])):
        first, *rest = MARKER.split(case["files"][name])
        full, bare = first, first.encode()
        for kind, label, after in zip(rest[::3], rest[1::3], rest[2::3]):
            if kind == "->":
                uses.append((number, len(bare), label, next(originals)))
                full += uses[-1][-1]
            elif token := NAME_AT_END.search(bare, max(0, len(bare) - 200)):
                declared[label] = (number, token.start(), token.end())
            full, bare = full + after, bare + after.encode()
        whole.append((name, full))
        erased.append((name, bare.decode()))
    locks = [(file, at, *declared[label], original) for file, at, label, original in uses]
    return {"whole": whole, "erased": erased, "locks": locks}


def time_corpus(path: Path, pack: str) -> list[Json]:
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    jobs = "".join(json.dumps(job_of(json.loads(line))) + "\n" for line in data.splitlines())
    lines = subprocess.check_output([BIN / "job_times", pack], input=jobs, text=True)
    return [json.loads(line) for line in lines.splitlines()]


def recovery(corpora: Path | None, packs: Path | None,
             per_lock: dict[str, list[float]]) -> Iterator[Row]:
    """Also fills `per_lock` with each program's seconds a lock until its originals came."""
    for corpus, (pack, built_in) in PACKS.items():
        work = f"First candidates against `check`, `{corpus}`"
        path = next(corpora.glob(f"{corpus}.jsonl*"), None) if corpora else None
        if path is None or not (built_in or packs):
            yield Row(work, "needs --corpora" if path is None else "needs --specs", "", None)
            continue
        times = time_corpus(path, pack if built_in or not packs else str(packs.resolve() / pack))
        first, check = (sum(case[job] for case in times) for job in ("first", "check"))
        recovered = [case for case in times if case["original_ok"]]
        yield at_most(work, first / check, 3, f"{first * 1000:.0f} ms, {check * 1000:.0f} ms; "
                      f"{len(recovered)} of {len(times)} programs recovered")
        per_lock[pack] = [case["original"] / case["locks"] for case in recovered]
        if pack == "java-front":
            median = 1000 * statistics.median(case["original"] / case["locks"] for case in times)
            slowest = max(case["original"] for case in times)
            yield Row("Until the original is proposed, published Java spec",
                      f"median {median:.3f} ms a lock, slowest program {slowest * 1000:.0f} ms",
                      "at most 0.1 ms, 1 s",
                      median <= 0.1 and slowest <= 1 and len(recovered) == len(times))


def plot(per_lock: dict[str, list[float]], path: Path) -> None:
    from matplotlib.figure import Figure  # type: ignore[import]

    figure = Figure(figsize=(7.5, 3), layout="constrained")
    axes = figure.subplots()
    axes.axvspan(10, 200, color="0.88", label="the paper's tool, on another machine")
    axes.boxplot([[1000 * seconds for seconds in times] for times in per_lock.values()],
                 labels=list(per_lock), vert=False, whis=(0, 100))
    axes.set(xscale="log", xlabel="ms a lock until the original is proposed "
             "(quartiles and extremes of the programs)")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(path, dpi=110)
