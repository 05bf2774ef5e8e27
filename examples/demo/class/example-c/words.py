"""Example submission: two functions taken from example-a, and an ending of its own."""
import sys


def clean(word):
    letters = []
    for character in word.lower():
        if character.isalpha() or character == "'":
            letters.append(character)
    return "".join(letters)


def frequencies(text):
    seen = {}
    words = 0
    for line in text:
        for item in line.split():
            item = clean(item)
            if len(item) == 0:
                continue
            seen[item] = seen.get(item, 0) + 1
            words += 1
    return seen, words


seen, words = frequencies(sys.stdin)
for item in sorted(seen, key=seen.get, reverse=True)[:10]:
    print(f"{item}: {seen[item]} of {words}")
