"""Example submission: example-a with new names, reordered functions and a rewritten loop."""
import sys


def show(table, size, most):
    order = sorted(table.items(), key=lambda entry: (-entry[1], entry[0]))
    k = 0
    while k < min(most, len(order)):
        token, n = order[k]
        print(token.ljust(20), n, round(100 * n / size, 2))
        k = k + 1


def tally(rows):
    size = 0
    table = {}
    debug = False
    for row in rows:
        for token in row.split():
            token = strip_marks(token)
            if len(token) == 0:
                continue  # only punctuaton was left
            table[token] = table.get(token, 0) + 1
            size = size + 1
    return table, size


def strip_marks(token):
    kept = []
    for c in token.lower():
        if c.isalpha() or c == "-":
            kept.append(c)
    return "".join(kept)


def main():
    table, size = tally(sys.stdin)
    show(table, size, 12)


main()
