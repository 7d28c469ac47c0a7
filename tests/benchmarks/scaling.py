"""What ten times the size costs."""
from collections.abc import Callable, Iterator
from pathlib import Path

from measuring import REFSYNTH, Command, Row, side_by_side

Files = dict[str, str]
LOCK = ["lock", "--json"]
SYNTHESIZE = ["synthesize", "--json", "--max-candidates", "1"]


def files(count: int) -> Files:
    return {f"p{n // 50}/C{n}.java":
            f"package p{n // 50};\n"
            f"public class C{n} {{\n  public int size;\n"
            f"  int add(p{n // 100}.C{n // 2} other, String text) {{\n"
            f"    return size + other.size + text.length();\n  }}\n}}\n" for n in range(count)}


def members(count: int) -> Files:
    body = "".join(f"  int f{n};\n  int m{n}(int a) {{ return f{n // 2} + m{n // 3}(a); }}\n"
                   for n in range(count))
    return {"C.java": f"class C {{\n{body}}}\n"}


def locks(count: int) -> Files:
    """A parameter captures every other field."""
    body = "".join(f"  int f{n}[[@d{n}]];\n"
                   f"  int m{n}(int f{n - n % 2}) {{ return [[->d{n}]]; }}\n" for n in range(count))
    return {"C.java": f"class C {{\n{body}}}\n"}


def imports(count: int) -> Files:
    """Each variable needs its module's import, and gets its type from the module after it."""
    modules = "".join(f"mod M{n}[[@m{n}]] {{ var v{n}[[@v{n}]] = [[->v{n + 1}]] "
                      f"import [[->m{n + 1}]]::* }}\n" for n in range(count))
    return {"p.lm": modules + f"mod M{count}[[@m{count}]] {{ var last[[@v{count}]] = 1 }}\n"}


def statements(count: int) -> Files:
    body = "".join(f"    int v{n + 1} = v{n // 2} + f;\n" for n in range(count))
    return {"C.java": f"class C {{\n  int f;\n  void m(int v0) {{\n{body}  }}\n}}\n"}


WORKLOADS: list[tuple[str, Callable[[int], Files], int, list[str]]] = [
    ("files", files, 2000, LOCK),
    ("members of one class", members, 5000, LOCK),
    ("locks", locks, 5000, SYNTHESIZE),
    ("chained locked imports", imports, 10000, SYNTHESIZE),
    ("statements in one method", statements, 10000, LOCK),
]


def growth(folder: Path) -> Iterator[Row]:
    """Start-up would hide growth, so the cost of a tiny program is taken off both sides."""
    for name, make, size, words in WORKLOADS:
        commands: list[Command] = []
        for count in (2, size, 10 * size):
            root = folder / f"{make.__name__}{count}"
            for path, text in make(count).items():
                (root / path).parent.mkdir(parents=True, exist_ok=True)
                (root / path).write_text(text)
            commands.append([REFSYNTH, *words, root])
        tiny, small, large = side_by_side(commands, folder, 5)
        time = (large.seconds - tiny.seconds) / (small.seconds - tiny.seconds)
        memory = (large.megabytes - tiny.megabytes) / (small.megabytes - tiny.megabytes)
        yield Row(f"Ten times the {name} ({size:,} to {10 * size:,})",
                  f"{time:.1f} x the time, {memory:.1f} x the memory "
                  f"({large.seconds:.2f} s, {large.megabytes:.0f} MB)",
                  "at most 13 x", max(time, memory) <= 13)
