"""The docstrings of a class's attributes, which Python does not keep."""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise


def of_attributes(cls: type) -> dict[str, str]:
    """By name, with the inherited ones. Only classes at the top of their module have any."""
    found: dict[str, str] = {}
    for each in reversed(cls.__mro__[:-1]):
        for statement, following in pairwise([*_body_of(each), None]):
            match statement, following:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = inspect.cleandoc(text)
                case ast.AnnAssign(ast.Name(name)), _:
                    found.pop(name, None)
    return found


def _body_of(cls: type) -> list[ast.stmt]:
    return _classes_in(cls.__module__).get(cls.__qualname__, [])


@cache
def _classes_in(module: str) -> dict[str, list[ast.stmt]]:
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    return {node.name: node.body for node in tree.body if isinstance(node, ast.ClassDef)}
