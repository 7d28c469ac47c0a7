"""Programs that are costly for their size. Each Java one starts with the field `total`."""
from collections.abc import Iterable


def java(members: str, classes: Iterable[str] = ()) -> dict[str, str]:
    return {"Top.java": f"class Top {{ int total;\n{members}\n}}\n" + "".join(classes)}


def array(count: int) -> dict[str, str]:
    items = ",".join("total" if n % 2 else str(n) for n in range(count))
    return java(f"int[] all = {{{items}}};")


def doubling_types(count: int) -> dict[str, str]:
    """Each call doubles the size of the type."""
    return java("static class Two<A, B> {}\n<T> Two<T, T> twice(T it) { return null; }\n"
                f"Object big() {{ return {'twice(' * count}total{')' * count}; }}")


def generic_arguments(count: int) -> dict[str, str]:
    entries = ",\n".join(f'java.util.Map.entry("key{n}", total)' for n in range(count))
    return java(f"java.util.Map<String, Integer> all = java.util.Map.ofEntries({entries});")


def plain_arguments(count: int) -> dict[str, str]:
    items = ",\n".join(["total"] * count)
    return java(f"java.util.List<Integer> all = java.util.Arrays.asList({items});")


def superclasses(count: int) -> dict[str, str]:
    return java("", ["class Level0 extends Top { void step() {} }\n", *(
        f"class Level{n + 1} extends Level{n} {{ void step() {{ total++; }} }}\n"
        for n in range(count))])


def diamonds(count: int, arguments: str = "") -> dict[str, str]:
    """There are 2 ** count paths from the last interface to the first."""
    pairs = (f"interface {side}{n + 1}{arguments} extends Left{n}{arguments}, Right{n}{arguments} "
             "{}\n" for n in range(count) for side in ("Left", "Right"))
    given = "<Top>" if arguments else ""
    return java("", [
        f"interface Left0{arguments} {{ int ONE = 1; {'T' if arguments else 'Top'} get(); }}\n",
        f"interface Right0{arguments} extends Left0{arguments} {{}}\n", *pairs,
        f"abstract class Bottom extends Top implements Left{count}{given} {{\n"
        f"  int sum(Right{count}{given} other) {{ Left0{given} first = this;\n"
        "    return total + ONE + get().total + (total > 0 ? other : this).get().total; } }\n"])


def generic_diamonds(count: int) -> dict[str, str]:
    return diamonds(count, "<T>")


def expansive_generics(count: int) -> dict[str, str]:
    return java("interface In<T> {} class Box<T> implements In<In<? super Box<Box<T>>>> {}\n"
                "void take(In<? super Box<Top>> in) {} void take(Object any) {}\n"
                f"void all(Box<Top> box) {{ {'take(box); ' * count}total++; }}")


def errors(count: int) -> dict[str, str]:
    return java("void all() {" + "".join(f" missing{n}();" for n in range(count)) + " total++; }")


def subclasses(count: int) -> dict[str, str]:
    """Each inherits 40 names with 10 overloads."""
    overloads = "".join(
        f"  public final <R> Flow<R> stage{name}(T first"
        + "".join(f", Flow<? extends R> more{n}" for n in range(extra)) + ") { return null; }\n"
        for name in range(40) for extra in range(10))
    return java("", [f"abstract class Flow<T> {{ abstract void start();\n{overloads}}}\n", *(
        f"class Flow{n}<T> extends Flow<T> {{ void start() {{}} }}\n" for n in range(count))])


def branching_imports(count: int) -> dict[str, str]:
    """In LM, with erased references: every import is a hole that the others' lookups pass."""
    return {"p.lm": "".join(
        f"mod M{n}[[@m{n}]] {{ import [[->m{n // 2}]]::* var a{n}[[@a{n}]] = 1 "
        f"var b{n} = [[->a{n // 2}]] + [[->a{n // 3}]] }}\n" for n in range(count))}
