"""Example submission: independent work by sorting."""
import string
import sys


def runs(items):
    result = []
    for item in sorted(items):
        if result and result[-1][1] == item:
            result[-1][0] += 1
        else:
            result.append([1, item])
    return result


text = sys.stdin.read().lower().translate(str.maketrans("", "", string.punctuation))
top = sorted(runs(text.split()), reverse=True)
while len(top) > 10:
    top.pop()
print("\n".join("%5d %s" % tuple(row) for row in top))
