"""Example submission: independent work that does not parse."""
import sys

best = None
table = dict()
for word in sys.stdin.read().split(:
    try:
        table[word] += 1
    except KeyError:
        table[word] = 1
    if best is None or table[word] > table[best]:
        best = word
print("The commonest word is", best)
