"""What ten times the size costs."""
from collections.abc import Callable, Iterator
from pathlib import Path

import shapes
from measuring import REFSYNTH, Command, Row, at_most, side_by_side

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
SHAPES: list[tuple[str, Callable[[int], Files], int, list[str]]] = [
    ("branching locked imports", shapes.branching_imports, 2000, SYNTHESIZE),
    ("superclasses", shapes.superclasses, 20, LOCK),
    ("arguments of `asList`", shapes.plain_arguments, 500, LOCK),
    ("generic calls as arguments", shapes.generic_arguments, 100, LOCK),
    ("diamonds of interfaces", shapes.diamonds, 3, LOCK),
    ("subclasses of a class with 400 overloads", shapes.subclasses, 100, LOCK),
]


def write_out(make: Callable[[int], Files], count: int, folder: Path) -> Path:
    root = folder / f"{make.__name__}{count}"
    for path, text in make(count).items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text)
    return root


def costly_shapes(folder: Path) -> Iterator[Row]:
    """The smaller program counts as at least 0.1 s."""
    for name, make, size, words in SHAPES:
        small, large = side_by_side([[REFSYNTH, *words, write_out(make, count, folder)]
                                     for count in (size, 10 * size)], folder, 3)
        yield at_most(f"Ten times the {name} ({size:,} to {10 * size:,})",
                      large.seconds / max(small.seconds, 0.1), 15,
                      f"{large.seconds:.2f} s, {small.seconds:.2f} s")


def growth(folder: Path) -> Iterator[Row]:
    """Start-up would hide growth, so the cost of a tiny program is taken off both sides."""
    for name, make, size, words in WORKLOADS:
        commands: list[Command] = []
        for count in (2, size, 10 * size):
            commands.append([REFSYNTH, *words, write_out(make, count, folder)])
        tiny, small, large = side_by_side(commands, folder, 5)
        time = (large.seconds - tiny.seconds) / (small.seconds - tiny.seconds)
        memory = (large.megabytes - tiny.megabytes) / (small.megabytes - tiny.megabytes)
        yield Row(f"Ten times the {name} ({size:,} to {10 * size:,})",
                  f"{time:.1f} x the time, {memory:.1f} x the memory "
                  f"({large.seconds:.2f} s, {large.megabytes:.0f} MB)",
                  "at most 13 x", max(time, memory) <= 13)
