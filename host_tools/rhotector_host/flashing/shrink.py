"""Rewrites the firmware's source to take less of the board's memory, and to do just the same.

MicroPython keeps every name that it has ever loaded, and searches them all for each new one. So
what only a type checker reads is dropped, whole-number constants replace their names, and the
names that nothing outside a module can see share a few short ones.
"""

import ast
import builtins
import re
from collections.abc import Collection, Iterator, Mapping

# A user's script may import anything from these.
_PUBLIC = ("rhotector.antennas", "rhotector.rf.lines")
# The compiler knows these by name, whatever they are bound to.
_BUILT_IN = {"const", "micropython", "ptr8", "ptr16", "ptr32"}
# Among the names that an .mpy gives by number (py/makeqstrdata.py), and so loads with no search.
_NUMBERED = """
ArithmeticError AssertionError AttributeError BaseException EOFError Ellipsis GeneratorExit
ImportError IndentationError KeyboardInterrupt LookupError NameError NoneType RuntimeError
SyntaxError SystemExit ZeroDivisionError builtins bytecode callable chr classmethod copy dir exec
format from_bytes globals hash isalpha islower isspace issubclass isupper little locals lstrip main
map ord popitem pow repr reverse rindex rsplit sep setdefault staticmethod to_bytes
"""
_NAME_FIELDS = ("id", "attr", "name", "asname", "arg")
_PARAMETERS = 9  # of those go to parameters; few functions have more

_Function = ast.FunctionDef | ast.Lambda
_Constants = Mapping[str, Mapping[str, int]]


def shrink(sources: Mapping[str, str], keep: Collection[str] = ()) -> dict[str, str]:
    """Both hold the whole package, by dotted name. `keep` are names that other code uses."""
    trees = {name: _Untyped().visit(ast.parse(text, name)) for name, text in sources.items()}
    constants = {name: _constants(tree) for name, tree in trees.items()}
    for name, tree in trees.items():
        _Inlined(name, tree, constants).visit(tree)
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    keywords = {node.arg for node in nodes if isinstance(node, ast.keyword)}
    still_read = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    still_read |= {node.name for node in nodes if isinstance(node, ast.alias)}
    for name, tree in trees.items():
        unread = constants[name].keys() - still_read
        if name.startswith(_PUBLIC):
            unread = {constant for constant in unread if constant[0] == "_"}
        tree.body = [node for node in tree.body if _constant_name(node) not in unread]
    used = still_read | keywords | {getattr(node, f, None) for node in nodes for f in _NAME_FIELDS}
    spare = [name for name in _NUMBERED.split() if name not in used]
    local = _defined(trees) - {*keep, *keywords, *_BUILT_IN, *dir(builtins)}
    short = _short_names(trees, local, spare[_PARAMETERS:] + [f"_{n}" for n in range(1000)])
    for_parameters = spare[:_PARAMETERS] + [f"_p{n}" for n in range(100)]
    for tree in trees.values():
        _rename(tree, short)
        _shorten_parameters(tree, keywords, for_parameters)
    return {name: source_of(tree) for name, tree in trees.items()}


def source_of(tree: ast.Module) -> str:
    for node in ast.walk(ast.fix_missing_locations(tree)):
        match node:
            # Python would write `a, b = (c, d)`, for which MicroPython really makes a tuple.
            case ast.Assign([ast.Tuple()], ast.Tuple(items)):
                node.value = ast.Name(", ".join(map(ast.unparse, items)))
    return ast.unparse(tree)


class _Untyped(ast.NodeTransformer):
    def visit_If(self, node: ast.If) -> ast.AST:
        is_for_checker = ast.unparse(node.test) == "TYPE_CHECKING"
        return ast.Pass() if is_for_checker and not node.orelse else self.generic_visit(node)

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        return ast.Pass() if ast.unparse(node.targets[0]) == "TYPE_CHECKING" else node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        names = {alias.name for alias in node.names}
        return ast.Pass() if node.module == "rhotector.compat" and names <= _BUILT_IN else node


def _constant_name(node: ast.stmt) -> str:
    match node:
        case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"))):
            return name
    return ""


def _constants(tree: ast.Module) -> dict[str, int]:
    found: dict[str, int] = {}
    for node in filter(_constant_name, tree.body):
        exec(ast.unparse(node), {"const": int}, found)
    return found


class _Inlined(ast.NodeTransformer):
    """Puts the values of constants in place of their names."""

    def __init__(self, own: str, tree: ast.Module, constants: _Constants) -> None:
        self._constants = constants
        self._values = dict(constants[own])  # by how they are written here
        for module, alias in _imports(tree):
            here = alias.asname or alias.name
            if alias.name in constants.get(module, ()):
                self._values[here] = constants[module][alias.name]
            for name, value in constants.get(f"{module}.{alias.name}", {}).items():
                self._values[f"{here}.{name}"] = value

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        inlined = self._constants.get(node.module or "", ())
        node.names = [alias for alias in node.names if alias.name not in inlined]
        return node if node.names else ast.Pass()

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return self._value(node.id) or node if isinstance(node.ctx, ast.Load) else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name):
            return self._value(f"{node.value.id}.{node.attr}") or self.generic_visit(node)
        return self.generic_visit(node)

    def _value(self, written: str) -> ast.AST | None:
        if written not in self._values:
            return None
        return ast.parse(str(self._values[written]), mode="eval").body


def _imports(tree: ast.AST) -> Iterator[tuple[str, ast.alias]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from ((node.module or "", alias) for alias in node.names)


def _defined(trees: Mapping[str, ast.Module]) -> set[str]:
    """Functions and classes, without methods, and without what is looked up by a made-up name."""
    found, public = set(), set()
    for module, tree in trees.items():
        for parent in ast.walk(tree):
            defined = {
                node.name
                for node in ast.iter_child_nodes(parent)
                if isinstance(node, ast.FunctionDef | ast.ClassDef)
            }
            if isinstance(parent, ast.ClassDef) or (parent is tree and module.startswith(_PUBLIC)):
                public |= defined
            else:
                found |= defined
    return {name for name in found - public if not name.startswith(("command_", "__"))}


def _short_names(
    trees: Mapping[str, ast.Module], local: set[str], spare: list[str]
) -> dict[str, str]:
    """Private and `local` names may share one unless they meet in a module or a class's bases."""
    private: dict[str, set[str]] = {}
    seen_outside: set[str] = set()
    for module, tree in trees.items():
        names = set()
        for node in ast.walk(tree):
            match node:
                case ast.Attribute(ast.Name("self") | ast.Call(ast.Name("super")), name):
                    names.add(name)
                case ast.Name(name) | ast.FunctionDef(name) | ast.ClassDef(name) | ast.arg(name):
                    names.add(name)
                case ast.Attribute(_, name) | ast.alias(name) | ast.Constant(str(name)):
                    seen_outside.add(name)
        private[module] = {n for n in names if n in local or re.match("_[^_]", n)}

    def with_bases(module: str) -> set[str]:
        classes = [node for node in ast.walk(trees[module]) if isinstance(node, ast.ClassDef)]
        bases = {ast.unparse(base).split(".")[0] for node in classes for base in node.bases}
        names = set(private[module])
        for source, alias in _imports(trees[module]):
            if (alias.asname or alias.name) in bases:
                for base in {source, f"{source}.{alias.name}"} & trees.keys():
                    names |= with_bases(base)
        return names

    groups = [with_bases(module) for module in trees]
    short: dict[str, str] = {}
    for name in sorted(set().union(*groups) - seen_outside):
        taken = {short.get(other) for group in groups if name in group for other in group}
        short[name] = next(each for each in spare if each not in taken)
    return short


def _rename(tree: ast.AST, new: Mapping[str, str]) -> None:
    for node in ast.walk(tree):
        if isinstance(node, ast.Global | ast.Nonlocal):
            node.names = [new.get(name, name) for name in node.names]
        for field in _NAME_FIELDS:
            if getattr(node, field, None) in new:
                setattr(node, field, new[getattr(node, field)])


def _shorten_parameters(node: ast.AST, keywords: set[str | None], spare: list[str]) -> None:
    """Their names are stored only for calls by keyword."""
    parameters = node.args.args if isinstance(node, _Function) else []
    for child in ast.iter_child_nodes(node):
        _shorten_parameters(child, keywords, spare[len(parameters) :])
    if not isinstance(node, _Function) or "asm_thumb" in _decorators(node):
        return
    body = node.body if isinstance(node.body, list) else [node.body]
    inside = [each for statement in body for each in ast.walk(statement)]
    # A name that an import, a def or an `except` binds again cannot simply be replaced.
    kept = keywords | {"self"} | {getattr(each, "name", None) for each in inside}
    new = {p.arg: spare[i] for i, p in enumerate(parameters) if p.arg not in kept}
    for each in [*parameters, *inside]:
        if isinstance(each, ast.Name):
            each.id = new.get(each.id, each.id)
        elif isinstance(each, ast.arg):
            each.arg = new.get(each.arg, each.arg)
        elif isinstance(each, ast.Nonlocal):
            each.names = [new.get(name, name) for name in each.names]


def _decorators(node: _Function) -> str:
    return " ".join(map(ast.unparse, getattr(node, "decorator_list", ())))
