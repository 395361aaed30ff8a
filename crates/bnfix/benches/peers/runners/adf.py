"""Prints an abstract dialectical framework as `.bnet`. Its two-valued models are the fixed points.

adf.py FILE
"""

import re
import sys
from pathlib import Path

OPERATORS = {"and": " & ", "or": " | ", "xor": " ^ "}
CONDITION = re.compile(r"\bac\(\s*([^,\s]+)\s*,(.*?)\)\s*\.\s*(?:\n|$)", re.DOTALL)
TOKEN = re.compile(r"([^(),\s]+)(\()?|(\))")


def variable(word: str) -> str:
    return "v_" + re.sub(r"\W", "_", word)


def call(operator: str, operands: list[str]) -> str:
    if operator == "c":
        return str(int(operands == [variable("v")]))
    return f"!{operands[0]}" if operator == "neg" else f"({OPERATORS[operator].join(operands)})"


def rule(body: str) -> str:
    stack: list[tuple[str, list[str]]] = [("", [])]
    for word, opens, closes in TOKEN.findall(body):
        if opens:
            stack.append((word, []))
        else:
            text = call(*stack.pop()) if closes else variable(word)
            stack[-1][1].append(text)
    return stack[0][1][0]


if __name__ == "__main__":
    for name, body in CONDITION.findall(Path(sys.argv[1]).read_text()):
        print(f"{variable(name)}, {rule(body)}")
