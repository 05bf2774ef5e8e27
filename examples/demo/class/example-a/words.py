"""Example submission: count the words of a text and list the commonest."""
import sys


def clean(word):
    letters = []
    for character in word.lower():
        if character.isalpha() or character == "'":
            letters.append(character)
    return "".join(letters)


def count_words(lines):
    counts = {}
    total = 0
    for line in lines:
        for word in line.split():
            word = clean(word)
            if len(word) == 0:
                continue  # only punctuaton was left
            counts[word] = counts.get(word, 0) + 1
            total += 1
    return counts, total


def report(counts, total, limit):
    ranked = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
    for i in range(min(limit, len(ranked))):
        word, count = ranked[i]
        print(word.ljust(18), count, round(100 * count / total, 1))


def main():
    counts, total = count_words(sys.stdin)
    report(counts, total, 10)


main()
