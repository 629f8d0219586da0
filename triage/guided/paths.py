"""The proof that every path through a protocol ends in a category."""

from graphlib import CycleError, TopologicalSorter

from triage.guided.findings import advice
from triage.guided.interpreter import VERDICTS
from triage.guided.protocol import Protocol

# A `triaged` event has room for 64 findings.
MOST_QUESTIONS = 60


def check_paths(protocol: Protocol) -> None:
    """Raises `ValueError` with the place and cause of the first fault."""
    steps = protocol.steps

    def place(name: str) -> str:
        return f"{'scores' if name in protocol.scores else 'questions'}.{name}"

    asked = len(protocol.questions) + sum(len(score.parts) for score in protocol.scores.values())
    if not 0 < asked <= MOST_QUESTIONS:
        raise ValueError(f"questions: there must be 1 to {MOST_QUESTIONS}, and there are {asked}")
    if protocol.first not in steps:
        hint = advice(protocol.first, steps)
        raise ValueError(f'first: there is no step "{protocol.first}". {hint}')
    for name, step in steps.items():
        if name in VERDICTS:
            raise ValueError(f"{place(name)}: a step cannot have the name of a category")
        if name in protocol.questions and name in protocol.scores:
            raise ValueError(f"{place(name)}: a question has the same name")
        for way, target in step.ways_on():
            if target not in steps and target not in VERDICTS:
                raise ValueError(
                    f'{place(name)}.{way}: a dead end: "{target}" is neither a step nor a category'
                    f" to propose. {advice(target, [*VERDICTS, *steps])}"
                )

    following = {name: [target for _, target in step.ways_on()] for name, step in steps.items()}
    try:
        TopologicalSorter(following).prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        raise ValueError(f"{place(loop[0])}: a loop: {' -> '.join(loop)}") from error

    # With no loops, a step that cannot be reached lies behind one that nothing leads to.
    led_to = {protocol.first}.union(*following.values())
    for name in steps:
        if name not in led_to:
            raise ValueError(f"{place(name)}: it cannot be reached, since no step leads to it")
